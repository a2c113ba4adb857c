import { listen } from './listen';

/** The page may stay after all, as for a download. */
const LEAVING_MS = 1000;

let navigations = 0;

export const isNavigating = (): boolean => navigations > 0;

/** Firefox and Safari fail a page's requests as a navigation starts, long before `pagehide`. */
export function watchLeaving(): () => void {
  return listen(['beforeunload'], () => {
    navigations++;
    // The first timer waits out a "Leave site?" dialog.
    setTimeout(() => setTimeout(() => navigations--, LEAVING_MS));
  });
}
