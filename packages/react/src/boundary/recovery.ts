import { captureEvent, type RecoveryEvent } from '@firebreak/core';
import type { Component } from 'react';
import { createLoopGuard } from './loop-guard';
import type { ErrorBoundaryProps, ErrorBoundaryState, FallbackProps, ResetDetails } from './types';
import { isWaiting } from './waiting';

/** One outage of a boundary: from its first failure until the children stay up. */
export interface Recovery {
  status: () => Pick<FallbackProps, 'attempt' | 'circuitOpen'>;
  fail: (eventId: string) => void;
  /** Resets the boundary, unless the circuit is open or resets are looping. */
  reset: (via: RecoveryEvent['via'], details: ResetDetails) => void;
  /** Starts the wait that the boundary's state calls for, in place of any other. */
  resume: () => void;
  pause: () => void;
}

export function createRecovery(
  boundary: Component<ErrorBoundaryProps, ErrorBoundaryState>,
  onRecovered: () => void,
): Recovery {
  const stayUpMs = 3000;
  const checkEveryMs = 250;
  const maxDoublings = 6;
  const isLooping = createLoopGuard();
  let startedAt: number;
  let failedAt: number;
  let errorId: string;
  let via: RecoveryEvent['via'] = 'retry';
  // Each is set from the other, so two errors in a commit or two resets in a batch count once.
  let failures = 0;
  let attempts = 0;
  let gaveUp: boolean;
  let timer: ReturnType<typeof setTimeout>;

  const isCircuitOpen = (): boolean =>
    attempts + 1 >= (boundary.props.circuitBreaker?.failures ?? Infinity);

  const pause = (): void => clearTimeout(timer);

  const send = (outcome: RecoveryEvent['outcome'], endedAt: number): void => {
    (boundary.props.client ?? { captureEvent }).captureEvent({
      type: 'recovery',
      errorId,
      outcome,
      via,
      attempts,
      durationMs: endedAt - startedAt,
      boundary: boundary.props.name,
      tags: boundary.props.tags,
    });
  };

  const giveUp = (): void => {
    if (!gaveUp) send('gave-up', Date.now());
    gaveUp = true;
  };

  const clearFailure = (how: RecoveryEvent['via'], details: ResetDetails): void => {
    pause();
    via = how;
    attempts = failures;
    boundary.props.onReset?.(details);
    boundary.setState({ failure: undefined });
  };

  const retryNow = (): void => clearFailure('retry', { reason: 'retry', attempt: failures });

  const retryWhenOnline = (): void => {
    if (globalThis.navigator?.onLine === false) timer = setTimeout(retryWhenOnline, checkEveryMs);
    else retryNow();
  };

  const watchChildren = (upSince: number): void => {
    if (Date.now() - upSince < stayUpMs) {
      timer = setTimeout(() => {
        // A new failure shows in the state before React commits it.
        watchChildren(boundary.state.failure || isWaiting(boundary) ? Date.now() : upSince);
      }, checkEveryMs);
    } else {
      attempts = failures;
      send('recovered', upSince);
      onRecovered();
    }
  };

  const resume = (): void => {
    const { retry, circuitBreaker } = boundary.props;
    pause();
    // React commits a failure before it tells the boundary of the error.
    if (!errorId) return;
    if (!boundary.state.failure) watchChildren(Date.now());
    else if (isCircuitOpen()) {
      giveUp();
      timer = setTimeout(retryNow, circuitBreaker!.cooldownMs);
    } else if (retry) {
      if (attempts < (retry.attempts ?? 3)) {
        const backoffMs = (retry.delayMs ?? 1000) * 2 ** Math.min(attempts, maxDoublings);
        timer = setTimeout(retryWhenOnline, backoffMs * (1 - Math.random() / 2));
      } else giveUp();
    }
  };

  return {
    status: () => ({ attempt: attempts, circuitOpen: isCircuitOpen() }),
    fail(eventId) {
      errorId ??= eventId;
      failedAt = Date.now();
      startedAt ??= failedAt;
      failures = attempts + 1;
      resume();
    },
    reset(how, details) {
      if (isCircuitOpen()) return;
      if (isLooping(failedAt)) giveUp();
      else clearFailure(how, details);
    },
    resume,
    pause,
  };
}
