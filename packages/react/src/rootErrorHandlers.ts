import { categorize, isControlFlow, type CaptureOptions } from '@firebreak/core';
import { ErrorBoundary } from './boundary/ErrorBoundary';
import { FallbackGuard } from './boundary/Fallback';
import { reportForOthers, type ReportOptions } from './report';
import { isClientErrorResponse, summarize } from './thrown';

interface RootErrorInfo {
  componentStack?: string | null;
  /** The boundary that caught the error, in React 19. */
  errorBoundary?: unknown;
  /** The id of a server error, in React 18. React 19 puts it on the error. */
  digest?: string | null;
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

  /** React 18 describes one hydration mismatch with several errors in a row. */
  function repeatsMismatch(error: unknown): boolean {
    if (categorize(summarize(error)) !== 'hydration') return false;
    if (inMismatch) return true;
    inMismatch = true;
    queueMicrotask(() => (inMismatch = false));
    return false;
  }

  function capture(error: unknown, info: RootErrorInfo, details?: CaptureOptions): void {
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
      capture(error, info, { level: 'fatal', handled: false });
      log(error, info);
      options.onUncaughtError?.(error, info);
    },
    onCaughtError(error, info) {
      const { errorBoundary } = info;
      const isOurs =
        errorBoundary instanceof ErrorBoundary || errorBoundary instanceof FallbackGuard;
      if (!isOurs && !isClientErrorResponse(error)) capture(error, info);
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
