import { attempt, type Plugin } from '@firebreak/core';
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

/** Reports the failures of `loader`, `beforeLoad` and validation, and tags events with the route. */
export function tanstackRouter(router: TanstackRouterLike): Plugin {
  return (client) => {
    function check(): void {
      // The address changes as loading starts, and `state.matches` only when it ends.
      const matched = attempt(() => {
        const { pathname, search } = router.latestLocation;
        return router.matchRoutes(pathname, search as never).slice(-1)[0];
      });
      const failed = router.state.matches.filter(({ status }) => status === 'error');
      const errors = failed.map(({ error }) => error);
      reportRouteErrors(client, router, matched?.fullPath, errors);
    }
    check();
    const stops = [router.subscribe('onBeforeLoad', check), router.subscribe('onLoad', check)];
    return () => stops.forEach((stop) => stop());
  };
}
