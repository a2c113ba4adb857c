import type { CaptureOptions } from '@firebreak/core';
import { createAppRelay } from './app-relay';
import { destinationsOf } from './destinations';
import type { HandlersOptions } from './options';
import { createReporter } from './reporter';

export type { HandlersOptions };

interface RouteArguments {
  request: Request;
}

export interface Handlers {
  /** For `entry.server.tsx`. Logs the error, as React Router does by default, and reports it. */
  handleError: (error: unknown, details: RouteArguments) => Promise<void>;
  /** For a resource route, which takes the browser's reports. */
  action: (details: RouteArguments) => Promise<Response>;
  /** Reports an error that the server's code has caught. Resolves with the event's id. */
  captureServerException: (thrown: unknown, options?: CaptureOptions) => Promise<string>;
}

/** What React Router makes of a thrown response, or of a request that no route answers. */
interface ErrorResponse {
  status: number;
  internal: boolean;
  error?: Error;
}

const isErrorResponse = (value: unknown): value is ErrorResponse =>
  typeof (value as ErrorResponse | null)?.internal === 'boolean' &&
  typeof (value as ErrorResponse).status === 'number';

/** The page that a data request is for, which is where the browser will be when it hears. */
function pageUrlOf(request: Request): string {
  const url = new URL(request.url);
  url.pathname = url.pathname.replace(/(?:(?<=\/)_(?:root)?)?\.data$/, '');
  if (url.searchParams.has('_routes')) url.searchParams.delete('_routes');
  return url.href;
}

/** The server's side of React Router in framework mode. */
export function createHandlers(options: HandlersOptions = {}): Handlers {
  const relay = createAppRelay(options);
  const report = createReporter(relay.transport, options.client);
  /** In development the browser gets the real error, and reports it to the dev server. */
  const isLeftToBrowser = (): boolean =>
    globalThis.process?.env?.NODE_ENV === 'development' && destinationsOf(options).length === 0;

  return {
    action: ({ request }) => relay.handle(request),
    captureServerException: (thrown, details) => report(thrown, details),

    async handleError(given, { request }) {
      if (request.signal.aborted) return;
      const error = isErrorResponse(given) ? (given.error ?? given) : given;
      console.error(error);
      if ((isErrorResponse(given) && given.status < 500) || isLeftToBrowser()) return;
      await report(
        error,
        { source: 'onerror', handled: false, tags: { framework: 'react-router' } },
        {
          url: pageUrlOf(request),
          method: request.method,
          traceparent: request.headers.get('traceparent'),
        },
      );
    },
  };
}

export const { handleError, action, captureServerException }: Handlers =
  /* @__PURE__ */ createHandlers();
