import type { Database } from './database';
import { HOUR_MS } from './schema';

const TYPES = ['error', 'recovery', 'feedback', 'session', 'vital'];
const ROWS_PER_STEP = 20;

export interface Retention {
  days: number;
  /** Of each type, so that a flood of vitals does not push errors out. */
  events: number;
  megabytes: number;
}

export const DEFAULT_RETENTION: Retention = { days: 30, events: 100_000, megabytes: 2048 };

function bytesInUse(database: Database): number {
  return database.value(
    `SELECT (page_count - freelist_count) * page_size
     FROM pragma_page_count, pragma_freelist_count, pragma_page_size`,
  )!;
}

/** Deletes the oldest events until all three bounds hold. SQLite reuses the space. */
export function prune(database: Database, retention: Retention, now: number): void {
  database.run('DELETE FROM events WHERE received_at < :cutoff', {
    cutoff: now - retention.days * 24 * HOUR_MS,
  });
  for (const type of TYPES) {
    database.run(
      `DELETE FROM events WHERE type = :type
       AND ordinal <= (SELECT max(ordinal) FROM events WHERE type = :type) - :kept`,
      { type, kept: retention.events },
    );
  }
  const deleteOldest = `DELETE FROM events
    WHERE seq IN (SELECT seq FROM events ORDER BY seq LIMIT ${ROWS_PER_STEP})`;
  while (bytesInUse(database) > retention.megabytes * 2 ** 20) {
    if (database.run(deleteOldest) === 0) break;
  }
}
