import type { ComponentType, ErrorInfo, ReactNode } from 'react';
import type { ReportOptions } from '../report';

export interface FallbackProps {
  error: unknown;
  /** Renders the children again. The arguments go to `onReset`. */
  resetErrorBoundary: (...args: unknown[]) => void;
  /** The same function as `resetErrorBoundary`. */
  resetError: (...args: unknown[]) => void;
  /** Known from the fallback's second render, which comes before the browser paints. */
  componentStack?: string;
  /** The report's id. Known at the same time as `componentStack`. */
  eventId?: string;
  /** 'chunk-load' or 'network', when the error is a failure to load something. */
  category?: string;
  /** How many resets have failed since the children last stayed up. */
  attempt: number;
  /** While true, resets are ignored; the boundary tries again by itself after the cooldown. */
  circuitOpen: boolean;
}

export type ResetDetails =
  | { reason: 'imperative-api'; args: unknown[] }
  | { reason: 'keys'; prev: unknown[] | undefined; next: unknown[] | undefined }
  | { reason: 'retry'; attempt: number };

export type OnErrorCallback = (error: unknown, info: ErrorInfo) => void;

export interface ErrorBoundaryProps extends ReportOptions {
  children?: ReactNode;
  fallbackRender?: (props: FallbackProps) => ReactNode;
  FallbackComponent?: ComponentType<FallbackProps>;
  /** A node, `null` included, or a function of the fallback props. */
  fallback?: ReactNode | ((props: FallbackProps) => ReactNode);
  /** Called at commit, after the report is captured. */
  onError?: OnErrorCallback;
  /** Called before the error is cleared. */
  onReset?: (details: ResetDetails) => void;
  /**
   * The boundary resets when one of these changes, by length and `Object.is`. A change in the update
   * that caused the error doesn't count.
   */
  resetKeys?: unknown[];
  /** Names this boundary in reports. */
  name?: string;
  /** The fallback replaces the page, so a failure is a crash. `GlobalErrorFallback` implies it. */
  wholePage?: boolean;
  /** Return false to pass the error to the next boundary up, unreported. */
  shouldCatch?: (error: unknown) => boolean;
  /**
   * Automatic resets with exponential backoff. Defaults: 3 attempts, from 1,000 ms. Unmounting or a
   * manual reset cancels the wait.
   */
  retry?: { attempts?: number; delayMs?: number };
  /** Stops rendering the children after `failures` in a row, and tries once after `cooldownMs`. */
  circuitBreaker?: { failures: number; cooldownMs: number };
}

export type ErrorBoundaryPropsWithRender = ErrorBoundaryProps &
  Required<Pick<ErrorBoundaryProps, 'fallbackRender'>>;
export type ErrorBoundaryPropsWithComponent = ErrorBoundaryProps &
  Required<Pick<ErrorBoundaryProps, 'FallbackComponent'>>;
export type ErrorBoundaryPropsWithFallback = ErrorBoundaryProps & { fallback: ReactNode };

/** The error is boxed because any value can be thrown, `null` and `undefined` included. */
export interface Failure {
  error: unknown;
  /** Set by `GlobalErrorFallback`, which mounts just before the boundary reports. */
  pageBroken?: boolean;
  /** What had the focus. Preact removes it from the page before it renders the fallback. */
  focused?: Element | null;
  /** The boundary's own fallback threw it, so it belongs to the next boundary up. */
  isFromFallback?: boolean;
}

export interface ErrorBoundaryState {
  failure?: Failure;
  report?: Pick<FallbackProps, 'eventId' | 'componentStack'>;
}
