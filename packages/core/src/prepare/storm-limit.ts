const REFILL_MS = 500;
/** How many events a site may send before it counts as noisy. */
const QUIET_SITE = 3;
const SITE_MEMORY_MS = 60_000;
const MAX_SITES = 1000;

/**
 * Admits a burst and then a trickle, but always a quiet throw site. An admitted event gets its
 * rank among its site's events, which says what to give up first; a shed one gets none.
 */
export function createStormLimit(
  burst: number,
  firstRank = 1,
): (site: string) => number | undefined {
  const admitted = new Map<string, number>();
  let refilledAt = 0;
  let forgetAt = 0;

  return (site) => {
    const now = Date.now();
    if (now > forgetAt || admitted.size > MAX_SITES) {
      admitted.clear();
      forgetAt = now + SITE_MEMORY_MS;
    }
    const earlier = admitted.get(site) ?? 0;
    if (refilledAt < now + burst * REFILL_MS) refilledAt = Math.max(refilledAt, now) + REFILL_MS;
    else if (earlier >= QUIET_SITE) return undefined;
    admitted.set(site, earlier + 1);
    return firstRank + earlier;
  };
}
