import { isControlFlow, isHydrationFailure, isRouteBoundary } from '@firebreak/core';
import { inputsAt, reportForOthers, type ReportDetails, type ReportOptions } from './report';
import { summarize } from './thrown';

interface RootErrorInfo {
  componentStack?: string | null;
  /** The boundary that caught the error, in React 19. */
  errorBoundary?: unknown;
  /** The id of a server error, in React 18. React 19 puts it on the error. */
  digest?: string | null;
}

/** Any boundary. The guard around a fallback of ours has its boundary as a prop. */
interface CatchingBoundary {
  reportsItself?: boolean;
  props?: { boundary?: CatchingBoundary };
}

export interface RootErrorHandlers {
  onUncaughtError(this: void, error: unknown, info: RootErrorInfo): void;
  onCaughtError(this: void, error: unknown, info: RootErrorInfo): void;
  onRecoverableError(this: void, error: unknown, info: RootErrorInfo): void;
}

export type RootErrorHandlersOptions = ReportOptions & Partial<RootErrorHandlers>;

/** Options for `createRoot` and `hydrateRoot` that report what React sees, then call yours. */
export function rootErrorHandlers(options: RootErrorHandlersOptions = {}): RootErrorHandlers {
  let inMismatch = false;
  let justCaught: [error: unknown, way?: string][] = [];

  /** A boundary may throw an error on to the next, and React then tells of it again. */
  function wasPassedOn(error: unknown, via?: string): boolean {
    if (justCaught.some(([other, way]) => other === error && way === via)) return true;
    if (justCaught.push([error, via]) === 1) setTimeout(() => (justCaught = []));
    return false;
  }

  /** React 18 describes one hydration mismatch with several errors in a row. */
  function repeatsMismatch(error: unknown): boolean {
    if (!isHydrationFailure(summarize(error))) return false;
    if (inMismatch) return true;
    inMismatch = true;
    queueMicrotask(() => (inMismatch = false));
    return false;
  }

  function capture(error: unknown, info: RootErrorInfo, details?: ReportDetails): void {
    if (isControlFlow(error)) return;
    const componentStack = info.componentStack ?? undefined;
    reportForOthers(error, options, { componentStack, ...details });
  }

  /** A handler replaces React's own logging. */
  function log(error: unknown, { componentStack }: RootErrorInfo): void {
    if (!isControlFlow(error)) console.error(error, componentStack ?? '');
  }

  return {
    onUncaughtError(error, info) {
      capture(error, info, { level: 'fatal', handled: false, pageBroken: true });
      log(error, info);
      options.onUncaughtError?.(error, info);
    },
    onCaughtError(error, info) {
      const boundary = info.errorBoundary as CatchingBoundary | null | undefined;
      const isOurs = (boundary?.props?.boundary ?? boundary)?.reportsItself;
      // By a way of its own, so that it adds to what an inner boundary has reported.
      const details = isRouteBoundary(boundary) ? { via: 'route', pageBroken: true } : {};
      if (!isOurs && !wasPassedOn(error, details.via)) {
        capture(error, info, { ...details, inputs: inputsAt(boundary, options)?.[0] });
      }
      log(error, info);
      options.onCaughtError?.(error, info);
    },
    onRecoverableError(error, info) {
      // Reading `info.digest` directly makes early React 19 releases log a warning.
      const digest = Object.getOwnPropertyDescriptor(info, 'digest')?.value as string | undefined;
      if (digest || !repeatsMismatch(error)) {
        capture(error, info, { level: 'warning', extra: digest ? { digest } : undefined });
      }
      log(error, info);
      options.onRecoverableError?.(error, info);
    },
  };
}
