import type { IncomingMessage, ServerResponse } from 'node:http';
import type { CaptureOptions, Tags } from '@firebreak/core';
import { createReporter, type HandlersOptions, type RequestFacts } from '@firebreak/fullstack';
import { pagesTwinKey } from '../pages-twin';
import { createEdgeTransport, isOwnHop } from './edge-transport';
import type { NodeRelay } from './node-relay';

export interface FailedRequest {
  path: string;
  method: string;
  headers: Record<string, string | string[] | undefined>;
}

export interface ErrorContext {
  routerKind: string;
  routePath: string;
  routeType: string;
}

export interface Handlers {
  /** For `instrumentation.ts`. Without it Next.js keeps the errors of `proxy.ts` to itself. */
  register: () => void;
  /** For `instrumentation.ts`. Reports what fails on the server. */
  onRequestError: (error: unknown, request: FailedRequest, context: ErrorContext) => Promise<void>;
  /** For a route handler, which takes the browser's reports. */
  POST: (request: Request) => Promise<Response>;
  /** The same as a Pages Router API route. */
  apiRoute: (request: IncomingMessage, response: ServerResponse) => Promise<void>;
  /** Reports an error that the server's code has caught. Resolves with the event's id. */
  captureServerException: (thrown: unknown, options?: CaptureOptions) => Promise<string>;
}

function factsOf({ path, method, headers }: FailedRequest): RequestFacts {
  const header = (name: string): string | undefined => headers[name]?.toString().split(',', 1)[0];
  const host = header('x-forwarded-host') ?? header('host') ?? 'localhost';
  const origin = `${header('x-forwarded-proto') ?? 'http'}://${host}`;
  const page = path.replace(/[?&]_rsc=[^&]*$/, '');
  // Only middleware's path comes with the base path.
  const base = process.env.__NEXT_ROUTER_BASEPATH ?? '';
  const hasBase = `${page.split('?', 1)[0]}/`.startsWith(`${base}/`);
  const url = page.startsWith('/') ? origin + (hasBase ? '' : base) + page : page;
  return { url, method, traceparent: header('traceparent') };
}

function tagsOf(error: unknown, { routerKind, routePath, routeType }: ErrorContext): Tags {
  const isPagesRender = routerKind === 'Pages Router' && routeType === 'render';
  return { route: routePath, routeType, ...(isPagesRender && { twin: pagesTwinKey(error) }) };
}

/** After middleware has failed, Next.js goes on to render the page into the finished response. */
const isAftermath = (error: unknown, { routerKind, routeType }: ErrorContext): boolean =>
  routerKind === 'App Router' &&
  routeType === 'render' &&
  (error as { code?: unknown } | null)?.code === 'ERR_HTTP_HEADERS_SENT';

/** Middleware looks for `onRequestError` where the edge runtime keeps it, even when it runs on Node.js. */
function offerToMiddleware(onRequestError: Handlers['onRequestError']): void {
  if (process.env.NEXT_RUNTIME === 'edge') return;
  const entries = ((globalThis as { _ENTRIES?: Record<string, unknown> })._ENTRIES ??= {});
  entries.middleware_instrumentation ??= { onRequestError };
}

/** The server's side of a Next.js app. */
export function createHandlers(options: HandlersOptions = {}): Handlers {
  let loading: Promise<NodeRelay> | undefined;

  function nodeRelay(): Promise<NodeRelay> {
    // Next.js drops the import from edge bundles, if the test is spelled like this.
    if (process.env.NEXT_RUNTIME !== 'edge') {
      return (loading ??= import('./node-relay').then((node) => node.createNodeRelay(options)));
    } else {
      const advice = "Remove `runtime = 'edge'` from the route that takes reports.";
      return Promise.reject(
        new Error(`firebreak: source maps need the Node.js runtime. ${advice}`),
      );
    }
  }

  const report = createReporter(
    process.env.NEXT_RUNTIME === 'edge'
      ? createEdgeTransport(options)
      : async (...args) => (await nodeRelay()).transport(...args),
    options.client,
  );

  const onRequestError: Handlers['onRequestError'] = async (error, request, context) => {
    if (isOwnHop(request) || isAftermath(error, context)) return;
    const tags = tagsOf(error, context);
    await report(error, { source: 'onerror', handled: false, tags }, factsOf(request));
  };

  return {
    onRequestError,
    register: () => offerToMiddleware(onRequestError),
    POST: async (request) => (await nodeRelay()).handle(request),
    apiRoute: async (request, response) => (await nodeRelay()).listener(request, response),
    captureServerException: (thrown, details) => report(thrown, details),
  };
}
