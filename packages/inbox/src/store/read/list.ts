import type { GroupList, GroupQuery } from '../../api';
import type { Database } from '../sqlite/database';
import { HOUR_MS } from '../time';
import { IN_SCOPE, isEverything, readGroup, toScope } from './group-stats';
import { parseSearch } from './search';

const PAGE_SIZE = 50;
const MAX_CHOICES = 100;
const MAX_MISSING_MAPS = 20;

const ORDERS = { 'last-seen': 'latest', 'first-seen': 'first_seen', count: 'total' };

const ALL_GROUPS = '(SELECT *, count AS total, last_seen AS latest FROM groups) AS groups';
const GROUPS_IN_SCOPE = `groups JOIN (
  SELECT group_id AS id, sum(count) AS total, max(last_seen) AS latest FROM hourly
  WHERE hour >= :sinceHour AND ${IN_SCOPE} GROUP BY group_id) USING (id)`;

function readChoices(database: Database): GroupList['choices'] {
  const recent = (column: string, rows: string, time: string): string[] =>
    database.column<string>(
      `SELECT ${column} FROM ${rows} WHERE ${column} != ''
       GROUP BY 1 ORDER BY max(${time}) DESC, 1 LIMIT ${MAX_CHOICES}`,
    );
  return {
    release: recent('release', 'releases', 'first_seen'),
    environment: recent('environment', 'releases', 'received_at'),
    category: recent('category', '(SELECT * FROM groups WHERE count > 0)', 'last_seen'),
  };
}

export function listGroups(database: Database, query: GroupQuery, now: number): GroupList {
  const { status, category = null, offset } = query;
  const scope = toScope(query, now);
  const search = parseSearch(database, query.search);
  const values = { ...scope, ...search.values, status, category, offset };
  const rows = database.all<{ id: string; matches: number; event: string | null }>(
    `SELECT id, matches, ${search.event} AS event FROM (
       SELECT id, ${ORDERS[query.sort]} AS rank, count(*) OVER () AS matches
       FROM ${isEverything(scope) ? ALL_GROUPS : GROUPS_IN_SCOPE}
       WHERE total > 0 AND (:status IN ('all', status) OR (:status = 'open' AND status = 'regressed'))
         AND (:category IS NULL OR category = :category) AND ${search.condition}
       ORDER BY rank DESC, id LIMIT ${PAGE_SIZE} OFFSET :offset
     ) AS groups ORDER BY rank DESC, id`,
    values,
  );
  const oldestHour = database.value('SELECT min(hour) FROM hourly');
  // One time axis for the whole list, so that rows can be compared.
  const trendSince = (scope.sinceHour || (oldestHour ?? 0)) * HOUR_MS;
  return {
    groups: rows.flatMap(({ id, event }) => {
      const group = readGroup(database, id, scope, { trendSince, now });
      return group ? { ...group, matchedEvent: event ?? undefined } : [];
    }),
    total: rows[0]?.matches ?? 0,
    pageSize: PAGE_SIZE,
    empty: oldestHour === undefined,
    choices: readChoices(database),
    missingMaps: database.all(
      `SELECT url, debug_id AS debugId, reason, events FROM missing_maps WHERE is_own
       ORDER BY id DESC LIMIT ${MAX_MISSING_MAPS}`,
    ),
  };
}
