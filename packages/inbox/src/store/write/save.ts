import { isCrawler, type Batch, type ErrorReport, type FirebreakEvent } from '@firebreak/core';
import type { Database } from '../sqlite/database';
import { noteSender } from '../upkeep/floods';
import type { Arrival } from './alerts';
import { fit } from './fit';
import { countRecovery } from './index-error';
import { label, userLabel } from './label';
import { noteRelease, type Deployment } from './releases';
import { replaceReduced, saveError } from './save-error';
import { saveSize } from './sizes';

const MAX_DROP_REASONS = 50;
const MAX_USER_AGENT_LENGTH = 500;

/** What every indexed row knows about its event. */
type Origin = Deployment & { seq: number; time: number };

export interface Saved {
  /** The errors that were not stored already. */
  arrivals: Arrival[];
  /** The type of each event that is new. */
  added: string[];
  /** The type of each event that was cut to fit. */
  trimmed: string[];
}

function indexOther(
  database: Database,
  event: Exclude<FirebreakEvent, ErrorReport>,
  origin: Origin,
): void {
  switch (event.type) {
    case 'recovery': {
      const recovered = Number(event.outcome === 'recovered');
      database.run(
        'INSERT INTO recoveries VALUES (:seq, :errorId, :time, :recovered, :release, :environment)',
        { ...origin, errorId: event.errorId, recovered },
      );
      countRecovery(database, event.errorId, recovered);
      break;
    }
    case 'feedback':
      database.run(
        `INSERT INTO feedback VALUES (:seq, :errorId,
           (SELECT group_id FROM errors JOIN events USING (seq) WHERE id = :errorId), :time, :user, :message)`,
        {
          ...origin,
          errorId: label(event.errorId),
          user: userLabel(event.user),
          message: event.message,
        },
      );
      break;
    case 'session':
      database.run(
        'INSERT INTO sessions VALUES (:seq, :sessionId, :time, :crashed, :release, :pageBroken)',
        {
          ...origin,
          sessionId: label(event.sessionId),
          crashed: Number(event.status === 'crashed'),
          pageBroken: event.pageBroken === undefined ? null : Number(event.pageBroken),
        },
      );
      break;
    case 'vital': {
      const { metricId, name, value, timestamp } = event;
      database.run(
        `INSERT INTO vitals VALUES (:seq, :metricId, :time, :timestamp, :name, :value, :release)
         ON CONFLICT DO UPDATE SET (seq, time, sender_time, value) = (:seq, :time, :timestamp, :value)
         WHERE :timestamp >= sender_time`,
        { ...origin, metricId: label(metricId), name, value, timestamp },
      );
    }
  }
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

/** Takes a batch from the relay, which has symbolicated it and corrected its sender's clock. */
export function saveBatch(database: Database, batch: Batch, now: number): Saved {
  const saved: Saved = { arrivals: [], added: [], trimmed: [] };
  const userAgent = label(batch.userAgent, MAX_USER_AGENT_LENGTH) || undefined;

  function arrive(arrival: Arrival, received: FirebreakEvent): void {
    saved.arrivals.push(arrival);
    noteSender(database, arrival.groupId, received, now);
  }

  for (const received of batch.events) {
    const { event, body } = fit(received);
    const isNew = database.run(
      `INSERT INTO events (id, type, ordinal, received_at, user_agent, body)
       VALUES (:id, :type, 0, :now, :userAgent, :body) ON CONFLICT DO NOTHING`,
      { id: event.id, type: event.type, now, userAgent: userAgent ?? null, body },
    );
    if (!isNew) {
      const arrival = event.type === 'error' && replaceReduced(database, event, body);
      if (arrival) arrive(arrival, received);
      continue;
    }
    saved.added.push(event.type);
    if (event !== received) saved.trimmed.push(event.type);

    const origin: Origin = {
      seq: database.value('SELECT last_insert_rowid()')!,
      // An event from the future would stay on top of the list, and outdate any resolving.
      time: Math.round(Math.min(event.timestamp, now)),
      release: label(event.release),
      environment: label(event.environment),
    };
    noteRelease(database, origin, now);
    if (event.type === 'error') {
      arrive(saveError(database, { ...origin, userAgent, own: event }), received);
      continue;
    }
    saveSize(database, origin.seq, origin.release);
    const isOfHealth = event.type === 'session' || event.type === 'vital';
    if (!isOfHealth || !isCrawler(userAgent)) indexOther(database, event, origin);
  }

  const isResent = batch.events.length > 0 && saved.added.length + saved.arrivals.length === 0;
  if (!isResent) saveDropped(database, batch.dropped);
  return saved;
}
