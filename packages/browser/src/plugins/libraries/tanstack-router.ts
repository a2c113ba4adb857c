import { attempt, type Plugin } from '@firebreak/core';
import { wrap } from '../wrap';
import { reportRouteErrors } from './route-errors';

interface Match {
  fullPath: string;
  status: string;
  error?: unknown;
}

/** As much of a router from `createRouter` as the plugin uses. */
export interface TanstackRouterLike {
  readonly state: { matches: readonly Match[] };
  readonly latestLocation: { pathname: string; search: object };
  matchRoutes: (pathname: string, search: never) => readonly Match[];
  subscribe: (type: 'onBeforeLoad' | 'onLoad', listener: () => void) => () => void;
}

/**
 * The address changes as loading starts, and `state.matches` only when it ends. Asking the router
 * to match would run the app's `context`, `validateSearch` and `params.parse` once more, so this
 * overhears the router's own call. Returns the undoing.
 */
function overhearMatching(
  router: TanstackRouterLike,
  hear: (matches: readonly Match[]) => void,
): () => void {
  let isActive = true;
  const restore = wrap(router, 'matchRoutes', {
    after(matches: readonly Match[], _, [location]) {
      // A preload matches another location.
      if (isActive && location === router.latestLocation) attempt(() => hear(matches));
      return matches;
    },
  });
  return () => {
    isActive = false;
    restore?.();
  };
}

const patternOf = (matches: readonly Match[]): string | undefined =>
  matches[matches.length - 1]?.fullPath;

/** Reports the failures of `loader`, `beforeLoad` and validation, and tags events with the route. */
export function tanstackRouter(router: TanstackRouterLike): Plugin {
  return (client) => {
    function check(): void {
      const { matches } = router.state;
      const errors = matches.filter(({ status }) => status === 'error').map(({ error }) => error);
      reportRouteErrors(client, router, patternOf(matches), errors);
    }
    check();
    const stops = [
      router.subscribe('onLoad', check),
      overhearMatching(router, (matches) => client.setTags({ route: patternOf(matches)! })),
    ];
    return () => stops.forEach((stop) => stop());
  };
}
