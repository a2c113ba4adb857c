import { Component, createElement, useContext, type ReactNode } from 'react';
import { DefaultErrorFallback } from '../fallback/DefaultErrorFallback';
import { FallbackContext } from '../fallback/settings';
import type { ErrorBoundaryProps, FallbackProps } from './types';

/** Picks the fallback that a boundary's props ask for, or else the app's default. */
export function Fallback({
  options,
  ...props
}: FallbackProps & { options: ErrorBoundaryProps }): ReactNode {
  const AppFallback = useContext(FallbackContext).FallbackComponent ?? DefaultErrorFallback;
  const { fallbackRender, FallbackComponent, fallback } = options;
  // React 16 and 17 refuse a component that returns undefined.
  if (fallbackRender) return fallbackRender(props) ?? null;
  if (FallbackComponent) return <FallbackComponent {...props} />;
  if (!('fallback' in options)) return <AppFallback {...props} />;
  return (typeof fallback === 'function' ? fallback(props) : fallback) ?? null;
}

/**
 * Left alone, a fallback that throws keeps its boundary from committing, so the first error is
 * never reported; and one that throws in an effect is caught by its own boundary, for ever. This
 * holds the fallback's error for one commit, then has the boundary throw it to its parent.
 */
export class FallbackGuard extends Component<{ boundary: Component; children: ReactNode }> {
  override state = { failed: false };

  static getDerivedStateFromError(): { failed: boolean } {
    return { failed: true };
  }

  override componentDidCatch(error: unknown): void {
    this.props.boundary.setState(() => {
      throw error;
    });
  }

  override render(): ReactNode {
    return this.state.failed ? null : this.props.children;
  }
}
