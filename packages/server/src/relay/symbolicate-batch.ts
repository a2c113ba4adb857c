import type { FirebreakEvent, Frame } from '@firebreak/core';
import { LRUCache } from 'lru-cache';
import { symbolicateWithoutMaps, type Symbolicator } from '../symbolicate';
import { REASONS } from '../symbolicate/reasons';

const EVENTS_AT_ONCE = 16;
/** How often an event's sender is told to try again before a minified report is better than none. */
const MAX_DEFERRALS = 3;
const MAX_REMEMBERED_IDS = 20_000;

export interface Symbolicated {
  /** What to forward now. */
  events: FirebreakEvent[];
  /** Some events are left out, and the sender must send the batch again. */
  isDeferred: boolean;
}

const isLate = ({ unmapped }: Frame): boolean => unmapped === REASONS.late;

/** A loader has a time limit of its own, which may end a load that an earlier request began. */
const hasLateFrames = (event: FirebreakEvent): boolean =>
  event.type === 'error' &&
  (event.exceptions.some(({ frames }) => frames?.some(isLate)) ||
    Boolean(event.componentFrames?.some(isLate)));

/**
 * Maps go on loading after the deadline, so an event that is late now finds them ready when it is
 * sent again. Going on without them would give it other frames and another group, for good.
 */
export function createBatchSymbolicator(
  withMaps: Symbolicator,
  timeoutMs: number,
  report: (error: Error) => void,
): (events: FirebreakEvent[]) => Promise<Symbolicated> {
  /** Made when first needed, since it takes all its room at once. */
  let deferrals: LRUCache<string, number> | undefined;

  function withoutMaps(event: FirebreakEvent, cause: unknown): Promise<FirebreakEvent> {
    report(new Error(`Forwarding without source maps: ${String(cause)}`, { cause }));
    return symbolicateWithoutMaps(event).catch(() => event);
  }

  /** Has a gap for each error that was not done in time. */
  async function mapInTime(events: FirebreakEvent[]): Promise<(FirebreakEvent | undefined)[]> {
    const mapped: (FirebreakEvent | undefined)[] = [];
    const waiting = events.entries();
    let isOver = false;
    // Look-ups stop at the deadline, or they would pile up beyond the limit on requests.
    async function work(): Promise<void> {
      for (const [index, event] of waiting) {
        if (isOver) return;
        mapped[index] = await withMaps.symbolicate(event).then(
          (result) => (hasLateFrames(result) ? undefined : result),
          (cause) => withoutMaps(event, cause),
        );
      }
    }
    let timer: NodeJS.Timeout | undefined;
    await Promise.race([
      Promise.all(events.slice(0, EVENTS_AT_ONCE).map(work)),
      new Promise((resolve) => (timer = setTimeout(resolve, timeoutMs))),
    ]).finally(() => clearTimeout(timer));
    isOver = true;
    return events.map((event, at) => mapped[at] ?? (event.type === 'error' ? undefined : event));
  }

  function mayDefer({ id }: FirebreakEvent): boolean {
    deferrals ??= new LRUCache({ max: MAX_REMEMBERED_IDS });
    const count = (deferrals.get(id) ?? 0) + 1;
    deferrals.set(id, count);
    return count <= MAX_DEFERRALS;
  }

  return async (events) => {
    const mapped = await mapInTime(events);
    if (mapped.every((event) => event !== undefined)) return { events: mapped, isDeferred: false };

    const cause = `Loading them took over ${timeoutMs} ms`;
    const overdue = events.filter((event, at) => !mapped[at] && !mayDefer(event));
    if (overdue.length === 0) {
      report(new Error(`Source maps were late, so the sender will try again: ${cause}`));
      return { events: [], isDeferred: true };
    }
    // These go now, or newer events in the same batch could hold them up for ever.
    report(new Error(`Forwarding without source maps: ${cause}, ${MAX_DEFERRALS + 1} times`));
    for (const event of overdue) {
      mapped[events.indexOf(event)] = await symbolicateWithoutMaps(event).catch(() => event);
    }
    const ready = mapped.filter((event) => event !== undefined);
    return { events: ready, isDeferred: ready.length < events.length };
  };
}
