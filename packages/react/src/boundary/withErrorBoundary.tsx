import * as React from 'react';
import {
  createElement,
  type ComponentProps,
  type ComponentRef,
  type ComponentType,
  type ForwardRefExoticComponent,
  type JSX,
  type PropsWithoutRef,
  type RefAttributes,
} from 'react';
import { ErrorBoundary } from './ErrorBoundary';
import type { ErrorBoundaryProps } from './types';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- React's own bound for "any component"
export type AnyComponent = ComponentType<any>;

export type Forwarded<Type extends AnyComponent> = ForwardRefExoticComponent<
  PropsWithoutRef<JSX.LibraryManagedAttributes<Type, ComponentProps<Type>>> &
    RefAttributes<ComponentRef<Type>>
>;

/** Wraps a component in an `ErrorBoundary`, passing on its props and ref. */
export function withErrorBoundary<Type extends AnyComponent>(
  Component: Type,
  boundaryProps?: ErrorBoundaryProps,
): Forwarded<Type> {
  const wrapped = React.forwardRef((props, ref) => (
    <ErrorBoundary {...boundaryProps}>{createElement(Component, { ...props, ref })}</ErrorBoundary>
  ));
  wrapped.displayName = `withErrorBoundary(${Component.displayName || Component.name || 'Unknown'})`;
  return wrapped as Forwarded<Type>;
}
