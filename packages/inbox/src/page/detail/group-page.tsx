import { useEffect, type ReactNode } from 'react';
import type { Group, GroupDetail, ShownEvent } from '../../api';
import { GroupActions } from '../actions';
import { Byline, Title } from '../badges';
import { formatCount } from '../format';
import { useLive } from '../live';
import {
  Age,
  FeedbackList,
  Hints,
  Pending,
  RecoveryRate,
  Section,
  Sparkline,
  useTitle,
} from '../parts';
import { lastList, replaceRoute, toQuery, type Route } from '../route';
import { Breakdown } from './breakdown';
import { EventPager, EventView } from './event-view';
import { Context, Facts } from './facts';
import { hintsForGroup } from './group-hints';

function Figures({ group }: { group: Group }): ReactNode {
  const figures = {
    Events: formatCount(group.count),
    Users: formatCount(group.users),
    Recovered: <RecoveryRate group={group} />,
    'First seen': <Age time={group.firstSeen} />,
    'Last seen': <Age time={group.lastSeen} />,
    Trend: <Sparkline trend={group.trend} />,
  };
  return (
    <dl className="card figures">
      {Object.entries(figures).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

const hasEvent = (detail: GroupDetail): detail is GroupDetail & ShownEvent => Boolean(detail.event);

export function GroupPage({ params }: Pick<Route, 'params'>): ReactNode {
  const { data: detail, error } = useLive<GroupDetail>(`group${toQuery(params)}`);
  const shownId = detail?.event?.id;
  useTitle(detail && `${detail.group.name}: ${detail.group.message}`);

  // Pinned, so that a new event does not replace the one being read, and a link shows the same one.
  useEffect(() => {
    if (shownId && !params.event) replaceRoute('/error', { id: params.id, event: shownId });
  }, [shownId, params.id, params.event]);

  if (!detail) return <Pending error={error} />;
  const { group, breakdown, releases, feedback } = detail;
  const shown = hasEvent(detail) ? detail : undefined;
  const countByRelease = releases.map(({ release, count }): [string, string] => [
    release || '(none)',
    formatCount(count),
  ]);
  return (
    <>
      <a className="back" href={lastList.href} aria-keyshortcuts="Escape">
        ← Errors
      </a>
      <div className="page-head">
        <div className="title">
          <h1>
            <Title {...group} />
          </h1>
          <Byline group={group} />
        </div>
        <GroupActions group={group} />
      </div>
      <Figures group={group} />
      <Hints hints={hintsForGroup(detail)} />
      {shown && <EventPager shown={shown} />}
      <div className="columns" key={shownId}>
        <div>
          {shown && <EventView shown={shown} />}
          <FeedbackList feedback={feedback} />
        </div>
        <div>
          {shown && <Context shown={shown} />}
          <Breakdown breakdown={breakdown} />
          <Section title="Events by release">
            <Facts values={Object.fromEntries(countByRelease)} />
          </Section>
        </div>
      </div>
    </>
  );
}
