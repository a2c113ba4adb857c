import { isControlFlow, isRouterSignal } from '@firebreak/core';
import * as React from 'react';
import { useContext } from 'react';
import { report } from '../report';
import { ErrorBoundaryContext, useNearestBoundary, type NearestBoundary } from './context';
import type { Failure } from './types';

export interface UseErrorBoundaryApi {
  /** The error that the nearest boundary is showing, or `null`. */
  error: unknown;
  resetBoundary: () => void;
  showBoundary: (error: unknown) => void;
}

/** Thrown from a fallback, an error would go to the parent. This hands it to the boundary itself. */
function replaceFailure(boundary: NearestBoundary, error: unknown): boolean {
  if (!boundary?.state.failure || isRouterSignal(error)) return false;
  const { shouldCatch } = boundary.props;
  if (shouldCatch && !shouldCatch(error)) return false;
  boundary.setState({ failure: { error }, report: undefined }, () =>
    boundary.componentDidCatch!(error as Error, { componentStack: '' }),
  );
  return true;
}

/** Carries errors into a render, and reports those for which no render will come. */
function createCourier(boundary: NearestBoundary, setFailure: (failure?: Failure) => void) {
  const undelivered = new Set<Failure>();
  const isInFallback = !!boundary?.state.failure;
  let unmounted = false;

  function reportUndelivered(): void {
    if (!unmounted) return;
    for (const { error } of undelivered) {
      if (!isControlFlow(error)) report(error, boundary?.props ?? {}, { source: 'react' });
    }
    undelivered.clear();
  }

  return {
    undelivered,
    send: (error: unknown): void => {
      if (isInFallback && !unmounted && replaceFailure(boundary, error)) return;
      const failure = { error };
      undelivered.add(failure);
      if (unmounted) reportUndelivered();
      else setFailure(failure);
    },
    cancel: (): void => {
      undelivered.clear();
      setFailure(undefined);
    },
    mount: (): (() => void) => {
      unmounted = false;
      return () => {
        unmounted = true;
        // StrictMode mounts again at once, and then the render does come.
        queueMicrotask(reportUndelivered);
      };
    },
  };
}

function useCourier(): ReturnType<typeof createCourier> {
  const boundary = useNearestBoundary();
  const [failure, setFailure] = React.useState<Failure>();
  const [courier] = React.useState(() => createCourier(boundary, setFailure));
  React.useEffect(() => courier.mount(), [courier]);
  if (failure) {
    courier.undelivered.delete(failure);
    throw failure.error;
  }
  return courier;
}

/**
 * Returns a stable function that sends an error from a handler or a promise to the nearest
 * boundary. If the component has unmounted, the error is still reported.
 */
export function useErrorHandler(): (error: unknown) => void {
  return useCourier().send;
}

/** Shows or resets the nearest `ErrorBoundary`, from its children or its fallback. */
export function useErrorBoundary(): UseErrorBoundaryApi {
  const context = useContext(ErrorBoundaryContext);
  if (!context) {
    throw new Error('ErrorBoundaryContext not found: useErrorBoundary needs an <ErrorBoundary>');
  }
  const courier = useCourier();
  const { error, resetErrorBoundary } = context;
  return React.useMemo(
    () => ({
      error,
      showBoundary: courier.send,
      resetBoundary: () => {
        resetErrorBoundary();
        courier.cancel();
      },
    }),
    [error, resetErrorBoundary, courier],
  );
}
