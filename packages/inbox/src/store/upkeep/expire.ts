import type { Database } from '../sqlite/database';
import type { Writer } from '../sqlite/writer';
import { DAY_MS } from '../time';
import { settleGroup } from '../write/groups';
import type { Eviction } from './retention';

const EVENTS_PER_STEP = 200;

function expireSummaries(database: Database, cutoff: number): void {
  const groupIds = database.column<string>(
    'SELECT DISTINCT group_id FROM hourly WHERE received_at < :cutoff',
    { cutoff },
  );
  for (const table of ['hourly', 'affected', 'releases']) {
    database.run(`DELETE FROM ${table} WHERE received_at < :cutoff`, { cutoff });
  }
  for (const id of groupIds) {
    const isEmpty = !database.value('SELECT count FROM groups WHERE id = :id', { id });
    if (isEmpty) settleGroup(database, id);
  }
}

/** Deletes what arrived over `days` ago: the events, and their part of the totals. */
export async function expire(
  database: Database,
  writer: Writer,
  days: number,
): Promise<Eviction[]> {
  const cutoff = Date.now() - days * DAY_MS;
  const counts = new Map<string, number>();
  await writer.writeInSteps(() => {
    const types = database.column<string>(
      `DELETE FROM events WHERE seq IN
         (SELECT seq FROM events WHERE received_at < :cutoff LIMIT ${EVENTS_PER_STEP}) RETURNING type`,
      { cutoff },
    );
    for (const type of types) counts.set(type, (counts.get(type) ?? 0) + 1);
    if (types.length === EVENTS_PER_STEP) return true;
    expireSummaries(database, cutoff);
    return false;
  });
  return [...counts].map(([type, count]) => ({ bound: 'days', type, count }));
}
