import type { Tags } from '@firebreak/core';

const MAX_VISITS = 200;

/** A stay at one address, within one page load. */
export interface Visit {
  /** On the clock of `performance.now()`. */
  since: number;
  url: string;
  route?: Tags[string];
}

/** Where a single-page app has been. `pushState` fires nothing, so the caller says when to look. */
export interface Visits {
  /** Where the page was loaded, or restored from the back/forward cache. */
  readonly landing: Visit;
  /** Notes that the page was at its present address at `time`. */
  look: (time: number) => Visit;
  at: (time: number) => Visit;
}

export function createVisits(landingUrl: string): Visits {
  const landing: Visit = { since: 0, url: landingUrl };
  let visits = [landing];
  return {
    landing,
    look(since) {
      const url = location.href;
      if (visits[0]!.url !== url) visits = [{ since, url }, ...visits].slice(0, MAX_VISITS);
      return visits[0]!;
    },
    at: (time) => visits.find(({ since }) => since <= time) ?? landing,
  };
}
