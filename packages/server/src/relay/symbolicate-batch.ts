import type { FirebreakEvent } from '@firebreak/core';
import { inTime } from '../deadline';
import { symbolicateWithoutMaps, type Symbolicator } from '../symbolicate';

const EVENTS_AT_ONCE = 16;

/** A minified report is better than none, so an event whose maps are late goes on without them. */
export function createBatchSymbolicator(
  withMaps: Symbolicator,
  timeoutMs: number,
  report: (error: Error) => void,
): (events: FirebreakEvent[]) => Promise<FirebreakEvent[]> {
  const giveUp = (cause: unknown): void =>
    report(new Error(`Forwarding without source maps: ${String(cause)}`, { cause }));

  return async (events) => {
    const mapped: FirebreakEvent[] = [];
    const waiting = events.entries();
    // Look-ups stop at the deadline, or they would pile up beyond the limit on requests.
    async function work(signal: AbortSignal): Promise<void> {
      for (const [index, event] of waiting) {
        if (signal.aborted) return;
        await withMaps.symbolicate(event).then((result) => (mapped[index] = result), giveUp);
      }
    }
    await inTime('Loading them', timeoutMs, (signal) =>
      Promise.all(events.slice(0, EVENTS_AT_ONCE).map(() => work(signal))),
    ).catch(giveUp);
    return Promise.all(
      events.map(
        async (event, index) => mapped[index] ?? symbolicateWithoutMaps(event).catch(() => event),
      ),
    );
  };
}
