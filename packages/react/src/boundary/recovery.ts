import { captureEvent, type RecoveryEvent } from '@firebreak/core';
import type { Component } from 'react';
import { createLoopGuard } from './loop-guard';
import type { ErrorBoundaryProps, ErrorBoundaryState, FallbackProps, ResetDetails } from './types';
import { isWaiting } from './waiting';

/** Children have recovered once they have been up for this long. */
export const STAY_UP_MS = 3000;
const CHECK_EVERY_MS = 250;
const MAX_DOUBLINGS = 6;

/** One outage of a boundary: from its first failure until the children stay up. */
export interface Recovery {
  status: () => Pick<FallbackProps, 'attempt' | 'circuitOpen'>;
  fail: (eventId: string) => void;
  /** Resets the boundary, unless the circuit is open or resets are looping. */
  reset: (details: ResetDetails) => void;
  /** Starts the wait that the boundary's state calls for, in place of any other. */
  resume: () => void;
  pause: () => void;
}

export function createRecovery(
  boundary: Component<ErrorBoundaryProps, ErrorBoundaryState>,
  onRecovered: () => void,
): Recovery {
  const startedAt = Date.now();
  const isLooping = createLoopGuard();
  let failedAt = startedAt;
  let errorId: string | undefined;
  let via: RecoveryEvent['via'] = 'retry';
  // Each is set from the other, so two errors in a commit or two resets in a batch count once.
  let failures = 0;
  let attempts = 0;
  let gaveUp = false;
  let timer: ReturnType<typeof setTimeout> | undefined;

  const isCircuitOpen = (): boolean =>
    attempts + 1 >= (boundary.props.circuitBreaker?.failures ?? Infinity);

  function send(outcome: RecoveryEvent['outcome'], endedAt: number): void {
    const { client, name, tags } = boundary.props;
    (client ?? { captureEvent }).captureEvent({
      type: 'recovery',
      errorId: errorId!,
      outcome,
      via,
      attempts,
      durationMs: endedAt - startedAt,
      boundary: name,
      tags,
    });
  }

  function giveUp(): void {
    if (!gaveUp) send('gave-up', Date.now());
    gaveUp = true;
  }

  function pause(): void {
    clearTimeout(timer);
    globalThis.removeEventListener?.('online', retryWhenOnline);
  }

  function clearFailure(details: ResetDetails): void {
    pause();
    attempts = failures;
    via = details.reason === 'imperative-api' ? 'reset' : details.reason;
    boundary.props.onReset?.(details);
    boundary.setState({ failure: undefined });
  }

  function retryNow(): void {
    clearFailure({ reason: 'retry', attempt: failures });
  }

  function retryWhenOnline(): void {
    if (globalThis.navigator?.onLine === false) addEventListener('online', retryWhenOnline);
    else retryNow();
  }

  function watchChildren(upSince: number): void {
    if (Date.now() - upSince < STAY_UP_MS) {
      const check = (): void => watchChildren(isWaiting(boundary) ? Date.now() : upSince);
      timer = setTimeout(check, CHECK_EVERY_MS);
    } else {
      attempts = failures;
      send('recovered', upSince);
      onRecovered();
    }
  }

  function resume(): void {
    const { retry, circuitBreaker } = boundary.props;
    pause();
    // On a first render that fails, the boundary mounts before it is told of the error.
    if (!errorId) return;
    if (!boundary.state.failure) watchChildren(Date.now());
    else if (isCircuitOpen()) {
      giveUp();
      timer = setTimeout(retryNow, circuitBreaker!.cooldownMs);
    } else if (retry) {
      const backoffMs = (retry.delayMs ?? 1000) * 2 ** Math.min(attempts, MAX_DOUBLINGS);
      if (attempts >= (retry.attempts ?? 3)) giveUp();
      else timer = setTimeout(retryWhenOnline, backoffMs * (1 - Math.random() / 2));
    }
  }

  return {
    status: () => ({ attempt: attempts, circuitOpen: isCircuitOpen() }),
    fail(eventId) {
      errorId ??= eventId;
      failedAt = Date.now();
      failures = attempts + 1;
      resume();
    },
    reset(details) {
      if (isCircuitOpen()) return;
      if (isLooping(failedAt)) giveUp();
      else clearFailure(details);
    },
    resume,
    pause,
  };
}
