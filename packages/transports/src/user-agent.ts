import type { Batch } from '@firebreak/core';

/** The relay passes on the sender's. Node has a `navigator` too, but no `location`. */
export function userAgentOf(batch: Batch): string | undefined {
  return batch.userAgent ?? (globalThis.location ? navigator.userAgent : undefined);
}
