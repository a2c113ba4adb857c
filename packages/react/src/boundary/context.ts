import { createContext, type Context } from 'react';
import type { Reporter } from '../report';

export interface ErrorBoundaryContextType {
  didCatch: boolean;
  error: unknown;
  resetErrorBoundary: (...args: unknown[]) => void;
}

/** What our own boundary provides. A test or a story may provide only the public part. */
export interface BoundaryContextValue extends ErrorBoundaryContextType {
  boundary?: { props: Reporter };
}

export const ErrorBoundaryContext: Context<ErrorBoundaryContextType | null> =
  /* @__PURE__ */ createContext<ErrorBoundaryContextType | null>(null);
