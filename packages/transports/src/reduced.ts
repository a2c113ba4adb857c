import type { FirebreakEvent } from '@firebreak/core';
import { remember } from './recent';

/** A full event may follow its reduced form, which the backend has counted already. */
export function createReducedMemory() {
  const counts = new Map<string, number>();
  return {
    delivered: (event: FirebreakEvent): void => {
      if (event.type === 'error' && event.reduced) remember(counts, event.id, event.count);
    },
    /** The occurrences of this event that the backend knows of. */
    counted: (event: FirebreakEvent): number => counts.get(event.id) ?? 0,
  };
}
