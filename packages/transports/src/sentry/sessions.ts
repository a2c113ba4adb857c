import type { Batch, FirebreakEvent, SessionEvent } from '@firebreak/core';
import { remember } from '../recent';
import { userAgentOf } from '../user-agent';
import { optionalText } from '../values';
import { environmentOf } from './defaults';

/** Sentry's status for each state of health, from the best to the worst. */
const STATUSES = ['ok', 'ok', 'unhandled', 'crashed'];
const [HEALTHY, ERRORED, UNHANDLED, CRASHED] = [0, 1, 2, 3];

/** What Sentry has been told of a session, or is being told. */
interface Told {
  started: string;
  attrs: object;
  isCounted: boolean;
  health: number;
  did?: string;
}

export interface SessionUpdate {
  payload: object;
  /** For when it did not arrive. */
  undo: () => void;
}

const toTime = (epochMs: number): string => new Date(epochMs).toISOString();

function healthOf({ status, pageBroken }: SessionEvent): number {
  if (status === 'crashed') return pageBroken ? CRASHED : UNHANDLED;
  return status === 'errored' ? ERRORED : HEALTHY;
}

/** A second crash adds nothing, unless the first is still here to be replaced by it. */
function worstOf(updates: SessionEvent[]): number {
  const first = updates.filter(({ previousStatus }) => previousStatus !== 'crashed');
  const counted = first.some(({ status }) => status === 'crashed') ? updates : first;
  return Math.max(HEALTHY, ...counted.map(healthOf));
}

function userOf(events: FirebreakEvent[]): string | undefined {
  const ids = events.map(({ user }) => user?.id ?? user?.email ?? user?.username);
  return ids.map(optionalText).find(Boolean);
}

/**
 * Sentry keeps no sessions, only counters: it counts every `init` and every final status that it
 * is sent. So each is sent once, with the same `started`, and nothing follows a final status.
 */
export function createSessions() {
  const sessions = new Map<string, Told>();

  function begin(first: SessionEvent, batch: Batch): Told {
    const attrs = {
      release: optionalText(first.release),
      environment: environmentOf(first),
      user_agent: userAgentOf(batch),
    };
    const started = toTime(first.startedAt ?? first.timestamp);
    return remember(sessions, first.sessionId, {
      started,
      attrs,
      isCounted: false,
      health: HEALTHY,
    });
  }

  /** One update for all that a batch says of a session, or none if Sentry knows it all. */
  return function nextUpdate(sid: string, batch: Batch): SessionUpdate | undefined {
    const events = batch.events.filter(({ sessionId }) => sessionId === sid);
    const updates = events.filter(
      (it): it is SessionEvent => it.type === 'session' && !!it.release,
    );
    const told = sessions.get(sid) ?? (updates[0] && begin(updates[0], batch));
    if (!told) return undefined;

    const before = { ...told };
    const hasEnded = before.health >= UNHANDLED;
    const init = !before.isCounted && updates.some(({ status }) => status === 'started');
    const health = hasEnded ? HEALTHY : Math.max(before.health, worstOf(updates));
    const did = before.did ?? userOf(events);
    // A start that comes after the end still goes, or the crash would be of no session.
    if (!init && (hasEnded || (health === before.health && did === before.did))) return undefined;

    const timestamp = toTime(Math.max(...events.map((event) => event.timestamp)));
    Object.assign(told, {
      isCounted: before.isCounted || init,
      health: Math.max(before.health, health),
      did,
    });
    const { started, attrs } = told;
    const errors = Math.min(health, 1);
    return {
      payload: { sid, did, init, started, timestamp, status: STATUSES[health], errors, attrs },
      undo() {
        if (init) told.isCounted = false;
        if (told.health === health) told.health = before.health;
        told.did = before.did;
      },
    };
  };
}
