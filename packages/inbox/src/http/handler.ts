import type { Handler } from '@firebreak/server';
import { isLocked } from '../store/sqlite/failure';
import type { Store } from '../store/store';
import { checkAccess, sessionCookie, signInByLink, type Access } from './access';
import { answerApi } from './api-routes';
import { answerPage, isPageFile, PAGE_POLICY, type PagePlace } from './page';
import { problem } from './problem';

const SECURITY_HEADERS = {
  'content-security-policy': PAGE_POLICY,
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  'cache-control': 'no-store',
};

/** By method and path, such as 'GET /metrics'. */
export type Routes = Record<string, Handler>;

export interface InboxOptions extends Access, PagePlace {
  /** Absent when the inbox is off. Then only `routes` are served. */
  store?: Store;
  /** Completes "The inbox is …", for when there is no store. */
  whyOff?: string;
  /** The path that takes batches, for the page's first steps. Default: `events` beside the inbox. */
  endpoint?: string;
  /** Further routes under the same access rules. */
  routes?: Routes;
  /** Hears of a request that failed through no fault of its own. */
  onError?: (error: Error) => void;
}

/** Serves the inbox's page and its API. */
export function createInboxHandler(options: InboxOptions): Handler {
  const { store, whyOff = 'off', token, basePath = '', routes = {}, onError } = options;

  async function answer(request: Request): Promise<Response> {
    const { pathname, searchParams } = new URL(request.url);
    const path = pathname.slice(basePath.length) || '/';
    const method = request.method === 'HEAD' ? 'GET' : request.method;
    const route = `${method} ${path}`;
    const denial = checkAccess(request, options);
    if (Object.hasOwn(routes, route)) return denial ?? routes[route]!(request);
    if (!store) return new Response(`The inbox is ${whyOff}\n`, { status: 404 });

    const signedIn = signInByLink(request, options);
    if (signedIn) return signedIn;
    if (method === 'GET' && isPageFile(path)) {
      // Someone who lacks the token still gets the page, which asks for it.
      if (denial && denial.status !== 401) return denial;
      return answerPage(path, options, denial && path === '/' ? 401 : 200);
    }
    if (denial) return denial;
    if (token && route === 'POST /session') {
      return Response.json({}, { headers: { 'set-cookie': sessionCookie(request, token) } });
    }
    return (
      (await answerApi(store, route, searchParams, options.endpoint)) ??
      problem(404, `Nothing is here for ${route}. The inbox is at ${basePath}/`)
    );
  }

  function answerFailure(cause: Error): Response {
    const error = new Error(`The inbox could not answer: ${cause.message}`, { cause });
    onError?.(error);
    return problem(isLocked(cause) ? 503 : 500, error.message);
  }

  return async (request) => {
    const response = await answer(request).catch(answerFailure);
    for (const [name, value] of Object.entries(SECURITY_HEADERS)) response.headers.set(name, value);
    return response;
  };
}
