import { useEffect, type ReactNode } from 'react';
import type { GroupList } from '../../api';
import { plural } from '../format';
import { useLive } from '../live';
import { Pending, useTitle } from '../parts';
import { lastList, toHref, toQuery, type Route } from '../route';
import { EmptyState } from './empty-state';
import { Filters, StatusTabs } from './filters';
import { GroupTable } from './group-table';
import { MissingMaps } from './missing-maps';

type Props = Pick<Route, 'params'>;

function NoMatch({ params }: Props): ReactNode {
  const isFiltered = Object.keys(params).some((name) => name !== 'sort');
  return (
    <div className="blank">
      <h2>{isFiltered ? 'No errors match' : 'Nothing is open'}</h2>
      <a href={toHref('/', { status: 'all' })}>Show all errors</a>
    </div>
  );
}

function Pager({ params, list }: Props & { list: GroupList }): ReactNode {
  const offset = Number(params.offset ?? 0);
  const from = (start: number): string =>
    toHref('/', { ...params, offset: start > 0 ? String(start) : undefined });
  return (
    <div className="pager">
      <span role="status">{plural(list.total, 'error')}</span>
      {offset > 0 && <a href={from(offset - list.pageSize)}>Previous</a>}
      {offset + list.pageSize < list.total && <a href={from(offset + list.pageSize)}>Next</a>}
      <span className="keys roomy-only">
        <kbd>/</kbd> search <kbd>j</kbd> <kbd>k</kbd> move <kbd>Enter</kbd> open
      </span>
    </div>
  );
}

export function ListPage({ params }: Props): ReactNode {
  const { data: list, error } = useLive<GroupList>(`groups${toQuery(params)}`);
  useTitle('Errors');
  useEffect(() => {
    lastList.href = toHref('/', params);
  }, [params]);
  if (!list) return <Pending error={error} />;
  if (list.empty) return <EmptyState endpoint={list.endpoint} />;
  return (
    <>
      <div className="page-head">
        <h1>Errors</h1>
        <StatusTabs params={params} />
      </div>
      <MissingMaps maps={list.missingMaps} />
      <Filters params={params} choices={list.choices} />
      <div className="card">
        {list.groups.length > 0 ? <GroupTable groups={list.groups} /> : <NoMatch params={params} />}
      </div>
      <Pager params={params} list={list} />
    </>
  );
}
