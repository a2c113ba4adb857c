import type { ErrorReport } from '@firebreak/core';
import { parseBrowser } from '../../browser-name';
import { impactOf } from '../../impact';
import type { Database } from '../sqlite/database';
import { label } from './label';

const MAX_TAGS = 30;
/** Tags that the SDK sets for its own use, and that differ too much or too little to be worth a chart. */
const UNSHOWN_TAGS = ['twin', 'side', 'runtime', 'framework'];

type Value = string | number | boolean | undefined;
type Facet = [key: string, value: Value, shown: boolean];

export const withoutQuery = (url: string): string => url.replace(/[?#].*/s, '');

function facetsOf(report: ErrorReport, userAgent?: string): Facet[] {
  const { user, url, release, environment, traceId, request, tags = {} } = report;
  const browser = parseBrowser(userAgent);
  const names = [user?.id, user?.email, user?.username].filter((name) => name !== undefined);
  return [
    ...names.map((name, index): Facet => ['user', name, index === 0]),
    ['url', url && withoutQuery(url), true],
    ['browser', browser?.name, true],
    ['browser', browser && `${browser.name} ${browser.version}`, false],
    ['os', browser?.system, true],
    ['boundary', report.boundary, true],
    ['release', release, false],
    ['environment', environment, false],
    ['category', report.category, false],
    ['page', impactOf(report)?.replace('uncaught', 'intact'), false],
    ['status', request?.status, false],
    ['trace', traceId, false],
    ...Object.entries(tags)
      .slice(0, MAX_TAGS)
      .map(([key, value]): Facet => [key, value, !UNSHOWN_TAGS.includes(key)]),
  ];
}

export function saveFacets(
  database: Database,
  { seq, groupId, userAgent }: { seq: number; groupId: string; userAgent?: string },
  report: ErrorReport,
): void {
  const facets = facetsOf(report, userAgent)
    .filter(([, value]) => value !== undefined && value !== '')
    .map(([key, value, shown]) => [label(key), label(value), Number(shown)]);
  database.run(
    `INSERT OR IGNORE INTO facets
     SELECT :seq, value ->> 0, value ->> 1, :groupId, value ->> 2 FROM json_each(:facets)`,
    { seq, groupId, facets: JSON.stringify(facets) },
  );
}
