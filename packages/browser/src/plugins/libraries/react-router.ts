import type { Plugin } from '@firebreak/core';
import { reportRouteErrors } from './route-errors';

/** As much of a router from `createBrowserRouter` and its siblings as the plugin uses. */
export interface ReactRouterLike {
  readonly state: {
    matches: readonly { route: { path?: string } }[];
    errors: object | null;
  };
  subscribe: (listener: () => void) => () => void;
}

type Listener = (state: unknown, update?: { newErrors?: unknown; deletedFetchers: [] }) => void;
type Subscribable = { state: unknown; subscribe: (listener: Listener) => () => void };

const patternOf = ({ matches }: ReactRouterLike['state']): string =>
  matches.reduce(
    (parent, { route: { path } }) =>
      path ? (path[0] === '/' ? path : `${parent.replace(/\/$/, '')}/${path}`) : parent,
    '/',
  );

/**
 * From 7.15 or so, a router with no subscriber keeps its last update for `RouterProvider`, which
 * needs it to leave its loading state and to call `onError`. Subscribing first would take that
 * away, so this hands it on to the next subscriber.
 */
function subscribeAside(router: Subscribable, listener: () => void): () => void {
  const { subscribe } = router;
  let missed: Parameters<Listener>[1];
  const stop = subscribe((_, update) => {
    missed = update;
    listener();
  });
  const handOn = (next: Listener): (() => void) => {
    restore();
    const stopNext = subscribe(next);
    if (missed && 'newErrors' in missed) {
      next(router.state, { newErrors: missed.newErrors, deletedFetchers: [] });
    }
    return stopNext;
  };
  const restore = (): unknown => router.subscribe === handOn && (router.subscribe = subscribe);
  router.subscribe = handOn;
  return () => {
    restore();
    stop();
  };
}

/** Reports a data router's loader, action and `lazy` failures, and tags events with the route. */
export function reactRouter(router: ReactRouterLike): Plugin {
  return (client) => {
    function check(): void {
      const { state } = router;
      reportRouteErrors(client, router, patternOf(state), Object.values(state.errors ?? {}));
    }
    check();
    return subscribeAside(router as Subscribable, check);
  };
}
