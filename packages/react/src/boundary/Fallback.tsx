import {
  Component,
  createContext,
  createElement,
  useContext,
  type ComponentType,
  type ReactNode,
} from 'react';
import { BasicFallback } from '../fallback/BasicFallback';
import type { ErrorBoundaryProps, FallbackProps } from './types';

export const AppFallbackContext =
  /* @__PURE__ */ createContext<ComponentType<FallbackProps> | null>(null);

/** Picks the fallback that a boundary's props ask for, or else the app's default. */
export function Fallback({
  boundary,
  ...props
}: FallbackProps & { boundary: Component<ErrorBoundaryProps> }): ReactNode {
  const AppFallback = useContext(AppFallbackContext) ?? BasicFallback;
  const { fallbackRender, FallbackComponent, fallback } = boundary.props;
  // React 16 and 17 refuse a component that returns undefined.
  if (fallbackRender) return fallbackRender(props) ?? null;
  if (FallbackComponent) return createElement(FallbackComponent, props);
  if (typeof fallback === 'function') return fallback(props) ?? null;
  return 'fallback' in boundary.props ? (fallback ?? null) : createElement(AppFallback, props);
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
    this.props.boundary.setState({ failure: { error, isFromFallback: true } });
  }

  override render(): ReactNode {
    return this.state.failed ? null : this.props.children;
  }
}
