import type { ErrorReport } from '@firebreak/core';
import { isFromServer, isNoise } from '@firebreak/report';

/** 'broken': the failure replaced the page. 'uncaught': nothing handled it, and the page stayed. */
export function impactOf(report: ErrorReport): 'broken' | 'uncaught' | undefined {
  const { pageBroken, handled, source, category } = report;
  if (isNoise(category)) return undefined;
  if (pageBroken) return 'broken';
  const reachedWindow = source === 'onerror' || source === 'unhandledrejection';
  const isIntact = !isFromServer(report) && (pageBroken === false || reachedWindow);
  return !handled && isIntact ? 'uncaught' : undefined;
}
