import type { FirebreakEvent } from '@firebreak/core';

/** The tag that `firebreak doctor` marks its error with. */
const TEST_TAG = 'firebreak.test';

export interface TestResult {
  id: string;
  mapped: boolean;
  /** One of the symbolicator's fixed sentences. Anyone may ask, so nothing of the source is told. */
  reason?: string;
}

/** Whether each marked error's first frame was mapped. Undefined if there is no such error. */
export function describeTestErrors(events: FirebreakEvent[]): TestResult[] | undefined {
  const results = events.flatMap((event): TestResult[] => {
    if (event.type !== 'error' || !event.tags?.[TEST_TAG]) return [];
    const frame = event.exceptions[0]?.frames?.[0];
    const reason = frame ? frame.unmapped : 'no frame in the stack';
    return [{ id: event.id, mapped: reason === undefined, reason }];
  });
  return results.length > 0 ? results : undefined;
}
