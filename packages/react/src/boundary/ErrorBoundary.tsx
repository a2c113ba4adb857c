import { categorizeLoadFailure, isRouterSignal, type RenderInputs } from '@firebreak/core';
import { Component, createElement, type ErrorInfo, type ReactNode } from 'react';
import { inputsAt, noteReactVersion, report } from '../report';
import { summarize } from '../thrown';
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

  /** Read while rendering, since the components that failed are gone by the time of the report. */
  declare private inputs?: RenderInputs[];

  /** Tells the handlers that hear every boundary's errors to leave this one's alone. */
  reportsItself = true;

  resetErrorBoundary = (...args: unknown[]): void => {
    if (this.state.failure) this.recovery?.reset('reset', { reason: 'imperative-api', args });
  };

  /** One value for as long as the children are up, so that the hooks' users don't re-render. */
  private healthy: BoundaryContextValue = {
    didCatch: false,
    error: null,
    resetErrorBoundary: this.resetErrorBoundary,
    boundary: this,
  };

  static getDerivedStateFromError(error: unknown): ErrorBoundaryState {
    return { failure: { error, focused: globalThis.document?.activeElement }, report: undefined };
  }

  override componentDidCatch(error: unknown, info: ErrorInfo): void {
    // React calls this once the fallback is on the page, and Preact before it has been rendered.
    if (this.state.failure) this.fail(error, info);
    else this.setState({}, () => this.fail(error, info));
  }

  private fail(error: unknown, info: ErrorInfo): void {
    const componentStack = info.componentStack!;
    const eventId = report(error, this.props, {
      source: 'boundary',
      componentStack,
      inputs: this.inputs?.shift(),
      pageBroken: this.props.wholePage ?? this.state.failure?.pageBroken,
    });
    this.setState({ report: { eventId, componentStack } });
    this.recovery?.fail(eventId);
    this.props.onError?.(error, info);
  }

  override componentDidUpdate(prevProps: ErrorBoundaryProps, prevState: ErrorBoundaryState): void {
    const prev = prevProps.resetKeys;
    const next = this.props.resetKeys;
    if (this.state.failure !== prevState.failure) this.recovery?.resume();
    else if (this.state.failure && keysDiffer(prev, next)) {
      this.recovery?.reset('keys', { reason: 'keys', prev, next });
    }
  }

  // StrictMode, Suspense and Activity unmount and mount the same instance again.
  override componentDidMount(): void {
    noteReactVersion(this.props);
    this.recovery?.resume();
  }

  override componentWillUnmount(): void {
    this.recovery?.pause();
  }

  override render(): ReactNode {
    if (!this.state.failure) {
      return (
        <ErrorBoundaryContext.Provider value={this.healthy}>
          {this.props.children}
        </ErrorBoundaryContext.Provider>
      );
    }

    const { error, isFromFallback } = this.state.failure;
    const { shouldCatch } = this.props;
    if (isFromFallback || isRouterSignal(error) || (shouldCatch && !shouldCatch(error))) {
      throw error;
    }
    this.inputs = inputsAt(this, this.props);
    this.recovery ??= createRecovery(this, () => (this.recovery = undefined));
    return (
      <ErrorBoundaryContext.Provider value={{ ...this.healthy, didCatch: true, error }}>
        <FallbackGuard boundary={this}>
          <Fallback
            boundary={this}
            error={error}
            resetErrorBoundary={this.resetErrorBoundary}
            resetError={this.resetErrorBoundary}
            category={categorizeLoadFailure(summarize(error))}
            {...this.state.report}
            {...this.recovery.status()}
          />
        </FallbackGuard>
      </ErrorBoundaryContext.Provider>
    );
  }
}
