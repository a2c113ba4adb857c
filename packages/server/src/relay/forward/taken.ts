import type { Batch, FirebreakEvent } from '@firebreak/core';
import { LRUCache } from 'lru-cache';

const MAX_REMEMBERED_IDS = 20_000;

type Dropped = Record<string, number>;

const NONE: Dropped = {};

const keyOf = (event: FirebreakEvent): string =>
  event.type === 'error' && event.reduced ? `${event.id} reduced` : event.id;

function subtract(dropped: Dropped = NONE, counted: Dropped): Dropped | undefined {
  const known = new Map(Object.entries(counted));
  const rest = Object.entries(dropped)
    .map(([reason, total]) => [reason, total - (known.get(reason) ?? 0)] as const)
    .filter(([, count]) => count > 0);
  return rest.length > 0 ? Object.fromEntries(rest) : undefined;
}

/**
 * The events that a destination is done with, and the drop counts that came along. This only
 * spares it repeats: nothing is lost when the memory is. A full event may follow its reduced form.
 */
export class Taken {
  readonly #events = new LRUCache<string, Dropped>({ max: MAX_REMEMBERED_IDS });

  #droppedWith(event: FirebreakEvent): Dropped | undefined {
    return this.#events.get(event.id) ?? this.#events.get(keyOf(event));
  }

  /** `batch` is the one that the sender sent, with all its drop counts. */
  add(event: FirebreakEvent, batch: Batch): void {
    this.#events.set(keyOf(event), batch.dropped ?? NONE);
  }

  withoutRepeats(batch: Batch): Batch {
    const fresh = new Map<string, FirebreakEvent>();
    let counted: Dropped | undefined;
    for (const event of batch.events) {
      const dropped = this.#droppedWith(event);
      counted ??= dropped;
      const isLesserCopy = fresh.has(event.id) && keyOf(event) !== event.id;
      if (!dropped && !isLesserCopy) fresh.set(event.id, event);
    }
    if (fresh.size === batch.events.length) return batch;
    const dropped = counted ? subtract(batch.dropped, counted) : batch.dropped;
    return { ...batch, events: [...fresh.values()], dropped };
  }
}
