import type { FirebreakEvent } from '@firebreak/core';
import { senderOf } from '@firebreak/server/internal';
import type { Database } from '../sqlite/database';
import { HOUR_MS, hourOf } from '../time';
import { label } from '../write/label';

/** One sender's own errors are a flood when there is one for every four stored events. */
const FLOOD = { share: 0.25, leastErrors: 10 };
/** The latest of a flood are spared: a real error among them is needed for its alert. */
const SPARED_SHARE = 0.1;
/** Finding a flood reads all of it, so more is evicted than is needed, and it is done seldom. */
const LEAST_SHARE_PER_STEP = 0.01;

/**
 * A flood of distinct errors has no largest group, so it is known by its sender. This table has
 * the groups that only one sender has sent. It is in memory, which keeps addresses off the disk,
 * and what was stored before this start counts as one sender's.
 */
export function trackSenders(database: Database): void {
  database.exec(`
    CREATE TEMP TABLE sole_senders (group_id TEXT PRIMARY KEY, sender TEXT, hour INTEGER, session TEXT);
    CREATE INDEX temp.sole_senders_by_sender ON sole_senders (sender, hour, session);
    CREATE TEMP TRIGGER bucket_removed AFTER DELETE ON main.buckets WHEN old.type = 'error' BEGIN
      DELETE FROM sole_senders WHERE group_id = old.name;
    END;
    INSERT INTO sole_senders SELECT name, 'earlier', received_at / ${HOUR_MS}, ''
      FROM buckets JOIN events ON seq = latest WHERE buckets.type = 'error' ORDER BY latest;`);
}

/** Call when `received` has been filed under its group. */
export function noteSender(
  database: Database,
  groupId: string,
  received: FirebreakEvent,
  now: number,
): void {
  const values = {
    groupId,
    sender: senderOf(received) ?? '',
    hour: hourOf(now),
    session: label(received.sessionId, 32),
  };
  database.run('DELETE FROM sole_senders WHERE group_id = :groupId AND sender != :sender', values);
  database.run(
    `INSERT OR IGNORE INTO sole_senders SELECT name, :sender, :hour, :session FROM buckets
     WHERE type = 'error' AND name = :groupId AND events = 1`,
    values,
  );
}

/** A condition on `sole_senders`, the values that it names, and how many groups meet it. */
interface Crowd {
  where: string;
  values: Record<string, string | number>;
  size: number;
}

const EVERYONE: Crowd = { where: 'true', values: {}, size: 0 };

function largestPart(database: Database, crowd: Crowd, column: string): Crowd | undefined {
  const [part] = database.all<{ value: string | number; size: number }>(
    `SELECT ${column} AS value, count(*) AS size FROM sole_senders WHERE ${crowd.where}
     GROUP BY 1 ORDER BY 2 DESC LIMIT 1`,
    crowd.values,
  );
  if (!part) return undefined;
  const values = { ...crowd.values, [column]: part.value };
  return { where: `${crowd.where} AND ${column} = :${column}`, values, size: part.size };
}

/** Behind a proxy that nobody has named, all share one address. The hour and the page load still tell. */
function narrow(database: Database, sender: Crowd): Crowd {
  const hour = largestPart(database, sender, 'hour')!;
  const session = largestPart(database, hour, 'session')!;
  return session.size * 2 > hour.size ? session : hour;
}

/**
 * Deletes about `share` of the stored errors from the sender that floods, and returns how many.
 * Zero if none does. `isForced` takes the sender with the most errors, even if those are few.
 */
export function evictFlood(database: Database, share: number, isForced: boolean): number {
  const stored = database.value("SELECT events FROM stored WHERE type = 'error'") ?? 0;
  const sender = largestPart(database, EVERYONE, 'sender');
  const least = isForced ? 2 : Math.max(FLOOD.leastErrors, stored * FLOOD.share);
  if (!sender || sender.size < least) return 0;

  const { where, values, size } = narrow(database, sender);
  const wanted = Math.round(Math.max(stored * share, size * LEAST_SHARE_PER_STEP, 1));
  // From the late end, since what came before the flood is most likely another's.
  const groups = database.all<{ id: string; events: number }>(
    `SELECT group_id AS id, events FROM sole_senders
       JOIN buckets ON type = 'error' AND name = group_id
     WHERE ${where} ORDER BY sole_senders.rowid DESC LIMIT :limit OFFSET :spared`,
    {
      ...values,
      limit: Math.min(wanted, Math.ceil(size / 2)),
      spared: Math.min(Math.ceil(size * SPARED_SHARE), size - 1),
    },
  );
  let count = 0;
  for (const { id, events } of groups) {
    if (count >= wanted) break;
    database.run(
      "DELETE FROM events WHERE seq IN (SELECT seq FROM sizes WHERE type = 'error' AND bucket = :id)",
      { id },
    );
    count += events;
  }
  return count;
}
