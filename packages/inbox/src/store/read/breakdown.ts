import type { Breakdown } from '../../api';
import type { Database } from '../sqlite/database';

/** Enough to show a pattern, and as quick for an error that has happened a million times. */
const LATEST_EVENTS = 1000;
const MAX_KEYS = 16;
const MAX_VALUES = 4;
const FIRST_KEYS = ['route', 'url', 'browser', 'os', 'user'];

const SAMPLE = `(SELECT seq, count FROM errors WHERE group_id = :groupId AND count > 0
  ORDER BY time DESC LIMIT ${LATEST_EVENTS})`;

/** The commonest values of each key among a group's latest stored events. */
export function readBreakdown(database: Database, groupId: string): Breakdown {
  const rows = database.all<{ key: string; value: string; count: number; distinctValues: number }>(
    `SELECT * FROM (
       SELECT key, value, sum(count) AS count, count(*) OVER (PARTITION BY key) AS distinctValues,
         row_number() OVER (PARTITION BY key ORDER BY sum(count) DESC, value) AS place
       FROM ${SAMPLE} CROSS JOIN facets USING (seq) WHERE shown GROUP BY key, value
     ) WHERE place <= ${MAX_VALUES} ORDER BY key, place`,
    { groupId },
  );
  const keys = new Map<string, Breakdown['keys'][number]>();
  for (const { key, value, count, distinctValues } of rows) {
    const entry = keys.get(key.toLowerCase()) ?? { key, distinctValues, values: [] };
    entry.values.push({ value, count });
    keys.set(key.toLowerCase(), entry);
  }
  const rank = (key: string): number => FIRST_KEYS.indexOf(key) + 1 || Infinity;
  return {
    total: database.value(`SELECT total(count) FROM ${SAMPLE}`, { groupId })!,
    keys: [...keys.values()].sort((a, b) => rank(a.key) - rank(b.key) || 0).slice(0, MAX_KEYS),
  };
}
