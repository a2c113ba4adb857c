import type { Batch } from '@firebreak/core';
import type { Limits } from '../limits';
import { tryLater } from '../refusal';
import { Route, type Destination } from './route';

export type { Destination };

const DEFAULT_WAIT_MS = 5000;
const MAX_WAIT_MS = 24 * 60 * 60 * 1000;
/** A sender that waits sends to nobody, so one destination's long pause is kept by the relay. */
const MAX_SHARED_WAIT_MS = 60_000;

/** Returns a function that resolves once every destination has taken or refused every event. */
export function createForwarder(
  destinations: Destination[],
  limits: Limits,
  report: (error: Error) => void,
): (batch: Batch) => Promise<void> {
  const routes = destinations.map((send, index) => new Route(send, index, limits, report));

  return async (batch) => {
    const delays = await Promise.all(routes.map((route) => route.deliver(batch)));
    if (delays.every((delay) => !delay)) return;

    const waits = delays.map((delay) => Math.min(delay?.askedMs || 0, MAX_WAIT_MS));
    const longest = Math.max(...waits);
    if (longest === 0) throw tryLater(503, 'A destination is unavailable', DEFAULT_WAIT_MS);
    const allowed = Math.max(Math.min(...waits), MAX_SHARED_WAIT_MS);
    waits.forEach((waitMs, index) => waitMs > allowed && routes[index]?.pause(waitMs));
    throw tryLater(429, 'A destination asked for a pause', Math.min(longest, allowed));
  };
}
