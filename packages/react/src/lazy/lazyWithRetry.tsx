import { categorizeLoadFailure } from '@firebreak/core';
import * as React from 'react';
import { createElement, type ComponentType } from 'react';
import type { NearestBoundary } from '../boundary/context';
import type { AnyComponent, Forwarded } from '../boundary/withErrorBoundary';
import { summarize } from '../thrown';
import { LoadFailed, ReloadWitness } from './markers';
import { reloadIfStale } from './reload';
import { reportFailedReload } from './reload-record';
import { importAgain, type Loader } from './reimport';

export interface LazyWithRetryOptions {
  /** Whether to reload the page, once, when a deploy has removed the chunk. Default: true. */
  reload?: boolean;
}

/** A failure that nobody was there to see is not shown to someone who arrives this much later. */
const UNSEEN_FAILURE_MS = 5000;

interface Attempt {
  Lazy: AnyComponent;
  /** From when the next mount makes a new attempt. */
  expiresAt: number;
}

/** `React.lazy`, except that a reset loads again, and a chunk lost to a deploy reloads the page. */
export function lazyWithRetry<Type extends AnyComponent>(
  load: Loader<{ default: Type }>,
  { reload = true }: LazyWithRetryOptions = {},
): Forwarded<Type> {
  // By message, so that endless retries keep one error for each file.
  const earlierErrors = new Map<string, unknown>();
  let current: Attempt | undefined;

  function standIn(attempt: Attempt, error: unknown): ComponentType {
    const isRetry = earlierErrors.size > 0;
    earlierErrors.set(summarize(error), error);
    attempt.expiresAt = Date.now() + UNSEEN_FAILURE_MS;
    const onShown = (boundary: NearestBoundary): void => {
      if (attempt.expiresAt === 0) return;
      attempt.expiresAt = 0;
      if (categorizeLoadFailure(summarize(error)) !== 'chunk-load') return;
      reportFailedReload(boundary?.props.client);
      // If this fails, the fallback is showing and offers a reload of its own.
      if (reload) reloadIfStale({ error, isRetry, load, boundary }).catch(() => {});
    };
    return React.forwardRef(() => <LoadFailed error={error} onShown={onShown} />);
  }

  function currentAttempt(): Attempt {
    if (current && Date.now() < current.expiresAt) return current;
    const attempt: Attempt = {
      expiresAt: Infinity,
      Lazy: React.lazy<AnyComponent>(async () => {
        try {
          return await (earlierErrors.size ? importAgain(load, earlierErrors.values()) : load());
        } catch (error) {
          // A server never commits; its renderer leaves the rejected part to the client.
          if (typeof document === 'undefined') throw error;
          return { default: standIn(attempt, error) };
        }
      }),
    };
    return (current = attempt);
  }

  return React.forwardRef(function LazyWithRetry(props, ref) {
    const [{ Lazy }] = React.useState(currentAttempt);
    return (
      <React.Fragment>
        <Lazy {...props} ref={ref} />
        <ReloadWitness />
      </React.Fragment>
    );
  }) as Forwarded<Type>;
}
