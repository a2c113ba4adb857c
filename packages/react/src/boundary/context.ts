import { createContext, useContext, type Component, type Context } from 'react';
import type { ErrorBoundaryProps, ErrorBoundaryState } from './types';

export interface ErrorBoundaryContextType {
  didCatch: boolean;
  error: unknown;
  resetErrorBoundary: (...args: unknown[]) => void;
}

export type NearestBoundary = Component<ErrorBoundaryProps, ErrorBoundaryState> | undefined;

/** What our own boundary provides. A test or a story may provide only the public part. */
export interface BoundaryContextValue extends ErrorBoundaryContextType {
  boundary?: NearestBoundary;
}

export const ErrorBoundaryContext: Context<ErrorBoundaryContextType | null> =
  /* @__PURE__ */ createContext<ErrorBoundaryContextType | null>(null);

/** The nearest of our boundaries, if there is one. */
export function useNearestBoundary(): NearestBoundary {
  const context: BoundaryContextValue | null = useContext(ErrorBoundaryContext);
  return context?.boundary;
}
