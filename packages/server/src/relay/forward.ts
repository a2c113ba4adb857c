import { selects, toSendResult, type Batch, type SendOptions } from '@firebreak/core';
import { LRUCache } from 'lru-cache';
import { inTime } from './deadline';
import { tryLater } from './refusal';

const DEFAULT_WAIT_MS = 5000;
const MAX_WAIT_MS = 24 * 60 * 60 * 1000;
const MAX_REMEMBERED_IDS = 10_000;

/**
 * A transport, or any function that stores a batch. Returning means taken and throwing means try
 * again; a `SendResult` or an HTTP response says the rest.
 */
export type Destination = (batch: Batch, options: SendOptions) => unknown;

type Dropped = Record<string, number>;

interface Route {
  name: string;
  send: Destination;
  /**
   * What it has taken of batches that another destination held up, with the drop counts that came
   * along. This only spares it the repeats: nothing is lost when the memory is.
   */
  taken: LRUCache<string, Dropped>;
}

/** Undefined when the destination is done with the batch. */
type Delay = { askedMs?: number } | undefined;

function withoutRepeats(batch: Batch, { taken }: Route): Batch {
  const repeat = batch.events.find(({ id }) => taken.has(id));
  if (!repeat) return batch;
  const counted = new Map(Object.entries(taken.get(repeat.id) ?? {}));
  const uncounted = Object.entries(batch.dropped ?? {})
    .map(([reason, total]) => [reason, total - (counted.get(reason) ?? 0)] as const)
    .filter(([, count]) => count > 0);
  return {
    ...batch,
    events: batch.events.filter(({ id }) => !taken.has(id)),
    dropped: uncounted.length > 0 ? Object.fromEntries(uncounted) : undefined,
  };
}

/** Returns a function that resolves once every destination has taken or refused every event. */
export function createForwarder(
  destinations: Destination[],
  timeoutMs: number,
  report: (error: Error) => void,
): (batch: Batch) => Promise<void> {
  const routes = destinations.map((send, index): Route => {
    const url = (send as { destination?: string }).destination?.split(/[?#]/)[0];
    const taken = new LRUCache<string, Dropped>({ max: MAX_REMEMBERED_IDS });
    return { name: url || `forward[${index}]`, send, taken };
  });

  async function offer(
    route: Route,
    batch: Batch,
    signal: AbortSignal,
    settled: string[],
  ): Promise<Delay> {
    const { events } = batch;
    const result = toSendResult(await route.send(batch, { signal, keepalive: false }));
    if (result.tooLarge && events.length > 1) {
      const half = Math.ceil(events.length / 2);
      const first = { ...batch, events: events.slice(0, half) };
      const second = { ...batch, events: events.slice(half), dropped: undefined };
      return (await offer(route, first, signal, settled)) ?? offer(route, second, signal, settled);
    }

    const refused = events.filter(({ id }) => result.tooLarge || selects(result.refused, id));
    if (refused.length > 0) {
      report(new Error(`${route.name} refused ${refused.length} event(s) for good`));
    }
    const done = events.filter(({ id }) => !selects(result.retry, id));
    settled.push(...done.map(({ id }) => id));
    if (done.length === events.length && result.retry !== true) return undefined;
    report(new Error(`${route.name} did not take the batch, so the sender will try again`));
    return { askedMs: result.retryAfterMs };
  }

  async function deliver(route: Route, received: Batch) {
    const batch = withoutRepeats(received, route);
    const settled: string[] = [];
    if (batch.events.length === 0 && !batch.dropped) return { route, settled };
    const delay = await inTime('Its answer', timeoutMs, (signal) =>
      offer(route, batch, signal, settled),
    ).catch((cause: unknown): Delay => {
      const reason = cause instanceof Error ? cause.message : String(cause);
      report(new Error(`${route.name} failed, so the sender will try again: ${reason}`, { cause }));
      return {};
    });
    return { route, settled, delay };
  }

  return async (batch) => {
    const outcomes = await Promise.all(routes.map((route) => deliver(route, batch)));
    if (outcomes.every(({ delay }) => !delay)) {
      for (const { taken } of routes) for (const { id } of batch.events) taken.delete(id);
      return;
    }
    for (const { route, settled } of outcomes) {
      for (const { id } of batch.events) {
        if (settled.includes(id) || route.taken.has(id)) route.taken.set(id, batch.dropped ?? {});
      }
    }
    const askedMs = Math.max(...outcomes.map(({ delay }) => delay?.askedMs || 0));
    throw askedMs > 0
      ? tryLater(429, 'A destination asked for a pause', Math.min(askedMs, MAX_WAIT_MS))
      : tryLater(503, 'A destination is unavailable', DEFAULT_WAIT_MS);
  };
}
