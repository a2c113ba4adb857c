import type { Handler } from '@firebreak/server';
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

export interface InboxOptions extends Access, PagePlace {
  store: Store;
}

/** Serves the inbox's page and its API. */
export function createInboxHandler(options: InboxOptions): Handler {
  const { store, token, basePath = '' } = options;

  async function answer(request: Request): Promise<Response> {
    const { method, url } = request;
    const path = new URL(url).pathname.slice(basePath.length) || '/';
    const denial = checkAccess(request, options);
    const signedIn = signInByLink(request, options);
    if (signedIn) return signedIn;
    if (isPageFile(path) && (method === 'GET' || method === 'HEAD')) {
      // Someone who lacks the token still gets the page, which asks for it.
      if (denial && denial.status !== 401) return denial;
      return answerPage(path, options, denial && path === '/' ? 401 : 200);
    }
    if (denial) return denial;
    if (token && method === 'POST' && path === '/session') {
      return Response.json({}, { headers: { 'set-cookie': sessionCookie(request, token) } });
    }
    return (
      answerApi(store, request, path) ??
      problem(404, `Nothing is here. The inbox is at ${basePath}/`)
    );
  }

  return async (request) => {
    const response = await answer(request);
    for (const [name, value] of Object.entries(SECURITY_HEADERS)) response.headers.set(name, value);
    return response;
  };
}
