import { readFile } from 'node:fs/promises';
import type { Handler } from '@firebreak/server';
import type { Store } from '../store/store';
import { checkAccess } from './access';
import { answerApi, problem } from './api-routes';

const PAGE_FILES = new Map([
  ['/', { file: 'index.html', type: 'text/html' }],
  ['/main.js', { file: 'main.js', type: 'text/javascript' }],
  ['/style.css', { file: 'style.css', type: 'text/css' }],
  ['/icon.svg', { file: 'icon.svg', type: 'image/svg+xml' }],
]);

const SECURITY_HEADERS = {
  'content-security-policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  'cache-control': 'no-store',
};

export interface InboxOptions {
  store: Store;
  /** The folder of the built page. */
  pageFolder: URL;
  /** Without one, only requests to a loopback name are answered. */
  token?: string;
}

/** Serves the inbox's page and its API. */
export function createInboxHandler({ store, pageFolder, token }: InboxOptions): Handler {
  async function answerPage({ method, url }: Request): Promise<Response> {
    const asset = PAGE_FILES.get(new URL(url).pathname);
    if (!asset || (method !== 'GET' && method !== 'HEAD')) {
      return problem(404, 'Nothing is here. The inbox is at /, and batches go to POST /events');
    }
    const headers = { 'content-type': `${asset.type}; charset=utf-8` };
    return new Response(await readFile(new URL(asset.file, pageFolder), 'utf8'), { headers });
  }

  return async (request) => {
    const response =
      checkAccess(request, token) ?? answerApi(store, request) ?? (await answerPage(request));
    for (const [name, value] of Object.entries(SECURITY_HEADERS)) response.headers.set(name, value);
    return response;
  };
}
