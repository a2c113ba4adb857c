import type { Answer } from '../post';
import { remember } from '../recent';

/** At the client's pace of retries, about twenty minutes. */
const MAX_TRIES = 100;
const MAX_WAIT_MS = 3600_000;

/** What a proxy answers while the backend restarts. A rate limit shows that Sentry itself spoke. */
export const isOutage = ({ status, headers }: Answer): boolean =>
  status >= 502 && status <= 504 && !headers.has('x-sentry-rate-limits');

/** Returns a function that counts a try lost to an outage, and says whether there may be another. */
export function createOutageBudget(): (id: string) => boolean {
  const failures = new Map<string, { tries: number; since: number }>();
  return (id) => {
    const failure = failures.get(id) ?? remember(failures, id, { tries: 0, since: Date.now() });
    return ++failure.tries < MAX_TRIES && Date.now() - failure.since < MAX_WAIT_MS;
  };
}
