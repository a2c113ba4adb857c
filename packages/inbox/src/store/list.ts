import type { GroupList, GroupQuery } from '../api';
import type { Database } from './database';
import { IN_SCOPE, readGroup, toScope } from './group-stats';
import { HOUR_MS } from './schema';

const PAGE_SIZE = 50;
const MAX_CHOICES = 100;
const MAX_SEARCH_WORDS = 10;

const ORDERS = { 'last-seen': 'latest', 'first-seen': 'first_seen', count: 'total' };

const EVENT_WITH_ID = `(SELECT events.id FROM events CROSS JOIN errors USING (seq)
  WHERE events.id BETWEEN :idPrefix AND :idPrefix || 'g' AND group_id = groups.id)`;

/** Every word is in the group's text, or the search is a user's id, or the start of an event's. */
const MATCHES_SEARCH = `(
  NOT EXISTS (SELECT 1 FROM json_each(:words) WHERE instr(search_text, value) = 0)
  OR EXISTS (SELECT 1 FROM affected WHERE group_id = groups.id AND user = :search)
  OR ${EVENT_WITH_ID} IS NOT NULL)`;

function searchValues(text = '') {
  const search = text.trim();
  const words = search.toLowerCase().split(/\s+/).filter(Boolean).slice(0, MAX_SEARCH_WORDS);
  const idPrefix = /^[\da-f]{8,32}$/i.test(search) ? search.toLowerCase() : null;
  return { search, words: JSON.stringify(words), idPrefix };
}

function readChoices(database: Database): GroupList['choices'] {
  const recent = (column: string, table: string): string[] =>
    database
      .all<{ choice: string }>(
        `SELECT ${column} AS choice FROM ${table} WHERE choice != ''
         GROUP BY choice ORDER BY max(last_seen) DESC, choice LIMIT ${MAX_CHOICES}`,
      )
      .map(({ choice }) => choice);
  return {
    release: recent('release', 'hourly'),
    environment: recent('environment', 'hourly'),
    category: recent('category', 'groups'),
  };
}

export function listGroups(database: Database, query: GroupQuery, now: number): GroupList {
  const { status, category = null, offset } = query;
  const scope = toScope(query, now);
  const rows = database.all<{ id: string; matches: number; event: string | null }>(
    `SELECT id, count(*) OVER () AS matches, ${EVENT_WITH_ID} AS event FROM groups
     JOIN (SELECT group_id AS id, sum(count) AS total, max(last_seen) AS latest FROM hourly
       WHERE hour >= :sinceHour AND ${IN_SCOPE} GROUP BY group_id) USING (id)
     WHERE (:status IN ('all', status) OR (:status = 'open' AND status = 'regressed'))
       AND (:category IS NULL OR category = :category) AND ${MATCHES_SEARCH}
     ORDER BY ${ORDERS[query.sort]} DESC, id LIMIT ${PAGE_SIZE} OFFSET :offset`,
    { ...scope, ...searchValues(query.search), status, category, offset },
  );
  const oldestHour = database.value('SELECT min(hour) FROM hourly');
  // One time axis for the whole list, so that rows can be compared.
  const trendSince = (scope.sinceHour || (oldestHour ?? 0)) * HOUR_MS;
  return {
    groups: rows.map(({ id, event }) => ({
      ...readGroup(database, id, scope, { trendSince, now })!,
      matchedEvent: event ?? undefined,
    })),
    total: rows[0]?.matches ?? 0,
    pageSize: PAGE_SIZE,
    empty: oldestHour === undefined,
    choices: readChoices(database),
  };
}
