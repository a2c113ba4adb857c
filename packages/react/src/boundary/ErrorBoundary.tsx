import { Component, createElement, type ErrorInfo, type ReactNode } from 'react';
import { report } from '../report';
import { categoryOf, isControlFlow } from '../thrown';
import { ErrorBoundaryContext, type BoundaryContextValue } from './context';
import { Fallback, FallbackGuard } from './Fallback';
import { keysDiffer } from './keys';
import { createRecovery, type Recovery } from './recovery';
import type { ErrorBoundaryProps, ErrorBoundaryState } from './types';

/** Catches what its children throw, reports it, shows a fallback and helps them to come back. */
export class ErrorBoundary extends Component<ErrorBoundaryProps, ErrorBoundaryState> {
  override state: ErrorBoundaryState = {};
  /** Exists from a failure until the children have stayed up, so healthy boundaries stay cheap. */
  declare private recovery?: Recovery;
  declare private provided?: BoundaryContextValue;

  static getDerivedStateFromError(error: unknown): ErrorBoundaryState {
    return { failure: { error }, report: undefined };
  }

  resetErrorBoundary = (...args: unknown[]): void => {
    if (this.state.failure) this.recover().reset({ reason: 'imperative-api', args });
  };

  override componentDidCatch(error: unknown, info: ErrorInfo): void {
    const componentStack = info.componentStack ?? undefined;
    const eventId = report(error, this.props, { source: 'boundary', componentStack });
    this.setState({ report: { eventId, componentStack } });
    this.recover().fail(eventId);
    this.props.onError?.(error, info);
  }

  override componentDidUpdate(prevProps: ErrorBoundaryProps, prevState: ErrorBoundaryState): void {
    if (!prevState.failure) return;
    const prev = prevProps.resetKeys;
    const next = this.props.resetKeys;
    if (!this.state.failure) this.recovery?.resume();
    else if (this.state.failure === prevState.failure && keysDiffer(prev, next)) {
      this.recover().reset({ reason: 'keys', prev, next });
    }
  }

  // StrictMode, Suspense and Activity unmount and mount the same instance again.
  override componentDidMount(): void {
    this.recovery?.resume();
  }

  override componentWillUnmount(): void {
    this.recovery?.pause();
  }

  private recover(): Recovery {
    return (this.recovery ??= createRecovery(this, () => (this.recovery = undefined)));
  }

  override render(): ReactNode {
    const { props, state, resetErrorBoundary } = this;
    const didCatch = !!state.failure;
    const error = state.failure ? state.failure.error : null;
    let content = props.children;

    if (didCatch) {
      if (isControlFlow(error) || (props.shouldCatch && !props.shouldCatch(error))) throw error;
      content = (
        <FallbackGuard boundary={this}>
          <Fallback
            options={props}
            error={error}
            resetErrorBoundary={resetErrorBoundary}
            resetError={resetErrorBoundary}
            category={categoryOf(error)}
            {...state.report}
            {...this.recover().status()}
          />
        </FallbackGuard>
      );
    }

    // A new value would re-render every user of the hooks.
    if (this.provided?.didCatch !== didCatch || this.provided.error !== error) {
      this.provided = { didCatch, error, resetErrorBoundary, boundary: this };
    }
    return (
      <ErrorBoundaryContext.Provider value={this.provided}>{content}</ErrorBoundaryContext.Provider>
    );
  }
}
