export { AsyncBoundary, type AsyncBoundaryProps } from './AsyncBoundary';
export { ErrorBoundaryContext, type ErrorBoundaryContextType } from './boundary/context';
export { ErrorBoundary } from './boundary/ErrorBoundary';
export { useErrorBoundary, useErrorHandler, type UseErrorBoundaryApi } from './boundary/hooks';
export type {
  ErrorBoundaryProps,
  ErrorBoundaryPropsWithComponent,
  ErrorBoundaryPropsWithFallback,
  ErrorBoundaryPropsWithRender,
  FallbackProps,
  OnErrorCallback,
  ResetDetails,
} from './boundary/types';
export { withErrorBoundary } from './boundary/withErrorBoundary';
export {
  DefaultErrorFallback,
  type DefaultErrorFallbackProps,
} from './fallback/DefaultErrorFallback';
export { FallbackProvider, type FallbackProviderProps } from './fallback/FallbackProvider';
export { FeedbackForm, type FeedbackFormProps } from './fallback/FeedbackForm';
export { GlobalErrorFallback } from './fallback/GlobalErrorFallback';
export type { FallbackTexts } from './fallback/texts';
export { importWithRetry } from './lazy/importWithRetry';
export { lazyWithRetry, type LazyWithRetryOptions } from './lazy/lazyWithRetry';
export { rootErrorHandlers, type RootErrorHandlersOptions } from './rootErrorHandlers';
export { routerErrorHandler } from './routerErrorHandler';
export { getErrorMessage } from './thrown';
