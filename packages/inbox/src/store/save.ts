import type { Batch, FirebreakEvent } from '@firebreak/core';
import type { Database } from './database';
import { saveError, type Origin } from './save-error';

/** More than a request can take, so a larger gap between `sentAt` and now is a wrong clock. */
const MAX_TRANSIT_MS = 30_000;
const MAX_DROP_REASONS = 50;
const MAX_LABEL_LENGTH = 200;

const GROUP_OF_ERROR = '(SELECT group_id FROM errors JOIN events USING (seq) WHERE id = :errorId)';

const label = (value: string | number = ''): string => String(value).slice(0, MAX_LABEL_LENGTH);

function index(database: Database, event: FirebreakEvent, origin: Origin): void {
  switch (event.type) {
    case 'error':
      saveError(database, event, origin);
      break;
    case 'recovery':
      database.run(
        `INSERT INTO recoveries
         VALUES (:seq, :errorId, ${GROUP_OF_ERROR}, :time, :recovered, :release, :environment)`,
        { ...origin, errorId: event.errorId, recovered: Number(event.outcome === 'recovered') },
      );
      break;
    case 'feedback':
      database.run(
        `INSERT INTO feedback VALUES (:seq, :errorId, ${GROUP_OF_ERROR}, :time, :user, :message)`,
        { ...origin, errorId: event.errorId ?? '', message: event.message },
      );
      break;
    case 'session':
      database.run('INSERT INTO sessions VALUES (:seq, :sessionId, :time, :crashed, :release)', {
        ...origin,
        sessionId: event.sessionId,
        crashed: Number(event.status === 'crashed'),
      });
      break;
    case 'vital': {
      const { metricId, name, value, timestamp } = event;
      database.run(
        `INSERT INTO vitals VALUES (:seq, :metricId, :time, :timestamp, :name, :value, :release)
         ON CONFLICT DO UPDATE SET (seq, time, sender_time, value) = (:seq, :time, :timestamp, :value)
         WHERE :timestamp >= sender_time`,
        { ...origin, metricId, name, value, timestamp },
      );
    }
  }
}

/** False for an id that is stored already. */
function saveEvent(database: Database, event: FirebreakEvent, batch: Batch, now: number): boolean {
  const { id, type, user, release, environment } = event;
  const added = database.run(
    `INSERT INTO events (id, type, ordinal, received_at, user_agent, body)
     VALUES (:id, :type, (SELECT ifnull(max(ordinal), 0) + 1 FROM events WHERE type = :type),
       :now, :userAgent, :body)
     ON CONFLICT DO NOTHING`,
    { id, type, now, userAgent: batch.userAgent ?? null, body: JSON.stringify(event) },
  );
  if (!added) return false;

  const gap = now - batch.sentAt;
  const corrected = event.timestamp + (Math.abs(gap) > MAX_TRANSIT_MS ? gap : 0);
  index(database, event, {
    seq: database.value('SELECT last_insert_rowid()')!,
    time: Math.round(Math.max(0, Math.min(corrected, now))),
    user: label(user?.id ?? user?.email ?? user?.username),
    release: label(release),
    environment: label(environment),
  });
  return true;
}

function saveDropped(database: Database, dropped: Batch['dropped'] = {}): void {
  for (const [reason, count] of Object.entries(dropped).slice(0, MAX_DROP_REASONS)) {
    database.run(
      `INSERT INTO dropped SELECT :reason, :count
       WHERE :count > 0 AND (:reason IN (SELECT reason FROM dropped)
         OR (SELECT count(*) FROM dropped) < ${MAX_DROP_REASONS})
       ON CONFLICT DO UPDATE SET count = count + :count`,
      { reason: label(reason), count },
    );
  }
}

export function saveBatch(database: Database, batch: Batch, now: number): void {
  const added = batch.events.filter((event) => saveEvent(database, event, batch, now));
  const isResent = batch.events.length > 0 && added.length === 0;
  if (!isResent) saveDropped(database, batch.dropped);
}
