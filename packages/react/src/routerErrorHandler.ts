import { isControlFlow } from '@firebreak/core';
import { reportForOthers, type ReportOptions } from './report';

interface RouterErrorInfo {
  pattern?: string;
  /** The name of `pattern` before React Router 7.15. */
  unstable_pattern?: string;
  errorInfo?: { componentStack?: string | null };
}

/**
 * An `onError` for React Router 7.11 and later. It reports loader, action and render errors, with
 * the route's pattern as the tag `route`, but no 4xx response.
 */
export function routerErrorHandler(
  options: ReportOptions = {},
): (error: unknown, info?: RouterErrorInfo) => void {
  return (error, info = {}) => {
    if (isControlFlow(error)) return;
    const route = info.pattern ?? info.unstable_pattern;
    reportForOthers(error, options, {
      // The root hears a render error too, as 'react'; the client merges different sources.
      source: info.errorInfo ? 'boundary' : 'react',
      pageBroken: true,
      componentStack: info.errorInfo?.componentStack ?? undefined,
      tags: route ? { route, ...options.tags } : options.tags,
    });
  };
}
