import { attempt } from '../support';

// Routers and caches throw to steer an app. This is the one place that knows what they throw.

interface Thrown {
  stack?: string;
  digest: string;
  isNotFound?: boolean;
  isRedirect?: boolean;
  url?: string;
  status: number;
  init: { status: number };
}

/**
 * What a boundary must pass up to the framework: the redirect, "not found" and bail-out of
 * Next.js, and TanStack Router's "not found". An app's own error may well have an `isNotFound`
 * too, but it has a stack.
 */
export const isRouterSignal = (thrown: unknown): boolean | undefined =>
  attempt(() => {
    const { digest, stack, isNotFound } = thrown as Thrown;
    return /^(NEXT_(REDIRECT|HTTP|NOT)|BAILOUT_)/.test(digest) || (!stack && isNotFound);
  });

/** TanStack Query's `CancelledError`, which is no `Error` before version 5. */
const isCancelledQuery = (thrown: Thrown): boolean => 'revert' in thrown && 'silent' in thrown;

/**
 * A `Response` that the app made and did not fetch, or React Router's `ErrorResponse`. The latter's
 * class tells it from an HTTP client's plain object with the same keys.
 */
const isRouteResponse = (thrown: Thrown): boolean =>
  'statusText' in thrown &&
  (thrown.url === '' || ('data' in thrown && thrown.constructor !== Object));

/** A redirect or a 4xx. React Router's `data()` keeps its status in `init`. */
function isAnswer(thrown: Thrown): boolean {
  if (thrown.stack) return false;
  const response = isRouteResponse(thrown) ? thrown : thrown.init;
  return thrown.isRedirect ?? response.status < 500;
}

/** Whether this is no failure at all, by whatever way it reached us. */
export const isControlFlow = (thrown: unknown): boolean | undefined =>
  isRouterSignal(thrown) ||
  attempt(() => isCancelledQuery(thrown as Thrown) || isAnswer(thrown as Thrown));
