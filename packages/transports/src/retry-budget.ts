import { remember } from './recent';

const MAX_WAIT_MS = 3600_000;

/** The event itself may be what a backend fails on, so a 500 gets only a few tries. */
export const TRIES_AFTER_FAULT = 6;

/** Returns a function that counts an event's failed try, and says whether there may be another. */
export function createRetryBudget(maxTries: number): (id: string) => boolean {
  const failures = new Map<string, { tries: number; since: number }>();
  return (id) => {
    const failure = failures.get(id) ?? remember(failures, id, { tries: 0, since: Date.now() });
    return ++failure.tries < maxTries && Date.now() - failure.since < MAX_WAIT_MS;
  };
}
