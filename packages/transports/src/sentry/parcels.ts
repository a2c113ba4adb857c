import type { Batch, FirebreakEvent, SendOptions } from '@firebreak/core';
import { remember } from '../recent';
import { createReducedMemory } from '../reduced';
import type { Connection, Outcome } from './connection';
import { toCountMetric } from './count-metric';
import { createErrorTrail } from './error-trail';
import { toItem, type Category, type Item, type Report } from './items';
import { createSessions } from './sessions';

const LIMITED = "Sentry has asked for a pause, since the project's quota or rate limit is used up.";
const ACCEPTED: Outcome = { kind: 'accepted' };

/** Events that share one envelope, and so one fate. */
export interface Parcel {
  events: FirebreakEvent[];
  /** May throw for a malformed event. */
  send: (options: SendOptions) => Promise<Outcome>;
}

/**
 * Returns a function that divides a batch into envelopes. It leaves out what Sentry has counted,
 * and what it has no place for: recoveries, vitals, and sessions with no release.
 */
export function createPacker(
  { sendEnvelope, waitMs }: Connection,
  { metrics, groupIdAsFingerprint }: { metrics?: boolean; groupIdAsFingerprint?: boolean },
): (batch: Batch) => Parcel[] {
  const nextUpdate = createSessions();
  const reduced = createReducedMemory();
  const errors = createErrorTrail();
  /** A sender that timed out, or had only part of a batch taken, sends these again. */
  const accepted = new Map<string, true>();
  /** By session. A page that is being left sends again what it is still waiting on. */
  const updatesUnderWay = new Map<string, Promise<Outcome>>();

  function sendUnlessLimited(
    category: Category,
    ...envelope: [items: Item[], options: SendOptions, id?: string]
  ): Promise<Outcome> {
    return waitMs(category) > 0
      ? Promise.resolve({ kind: 'refused', reason: 'ratelimit_backoff', problem: LIMITED })
      : sendEnvelope(...envelope);
  }

  /** Sentry discards a second event of one id, so occurrences beyond the reduced form take another. */
  function uncountedPart(event: Report): Report | undefined {
    const counted = reduced.counted(event);
    if (!counted || event.type !== 'error') return event;
    const id = [...event.id].reverse().join('');
    return event.count > counted ? { ...event, id, count: event.count - counted } : undefined;
  }

  async function sendEvent(given: Report, batch: Batch, options: SendOptions): Promise<Outcome> {
    const event = uncountedPart(given);
    if (!event || accepted.has(event.id)) return ACCEPTED;
    const item = toItem(event, batch, {
      groupIdAsFingerprint,
      earlierErrors: errors.before(event),
    });
    if (event.type === 'error') errors.note(event);
    const isMetered = metrics && event.type === 'error' && waitMs('trace_metric') === 0;
    const items = isMetered ? [item, toCountMetric(event)] : [item];
    const outcome = await sendUnlessLimited(event.type, items, options, event.id);
    if (outcome.kind === 'accepted') {
      remember(accepted, event.id, true);
      reduced.delivered(event);
    }
    return outcome;
  }

  async function sendSession(sid: string, batch: Batch, options: SendOptions): Promise<Outcome> {
    const update = nextUpdate(sid, batch);
    if (!update) return updatesUnderWay.get(sid) ?? ACCEPTED;
    const sending = sendUnlessLimited(
      'session',
      [{ type: 'session', payload: update.payload }],
      options,
    );
    const outcome = await remember(updatesUnderWay, sid, sending);
    if (updatesUnderWay.get(sid) === sending) updatesUnderWay.delete(sid);
    if (outcome.kind !== 'accepted') update.undo();
    return outcome;
  }

  return (batch) => {
    const parcels = batch.events
      .filter((event) => event.type === 'error' || event.type === 'feedback')
      .map((event): Parcel => ({
        events: [event],
        send: (options) => sendEvent(event, batch, options),
      }));
    // Any event may be the first to name its session's user.
    for (const sid of new Set(batch.events.map(({ sessionId }) => sessionId))) {
      const events = batch.events.filter((it) => it.type === 'session' && it.sessionId === sid);
      const parcel: Parcel = { events, send: (options) => sendSession(sid, batch, options) };
      // On exit only the first few get out, and a crash must be among them.
      if (events.length > 0) parcels.unshift(parcel);
      else parcels.push(parcel);
    }
    return parcels;
  };
}
