import { createHash, timingSafeEqual } from 'node:crypto';
import { problem } from './problem';
import { findProxySign, isLoopback } from './proxy-signs';

const COOKIE_SECONDS = 30 * 24 * 60 * 60;
const USE_A_TOKEN = 'run firebreak serve with --token, or with FIREBREAK_TOKEN set';

export interface Access {
  /** Without one, only this machine is answered, by a loopback name and through no proxy. */
  token?: string;
  /** The server writes X-Forwarded-* on every request, so loopback values are no sign of a proxy. */
  addsForwardedHeaders?: boolean;
}

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

const isToken = (given: string | null | undefined, token: string): boolean =>
  Boolean(given) && timingSafeEqual(digest(given!), digest(token));

/** Cookies ignore ports, so each token has a name of its own. */
const cookieName = (token: string): string => `firebreak-${digest(token).toString('hex', 0, 2)}`;

const bearerOf = (headers: Headers): string | undefined =>
  /^Bearer (.+)$/i.exec(headers.get('authorization') ?? '')?.[1];

function isFromOwnPage({ headers, url }: Request): boolean {
  // Proxies rewrite the host, so the browser's verdict comes first. Plain http gets none.
  const site = headers.get('sec-fetch-site');
  if (site) return site === 'same-origin';
  const origin = headers.get('origin') ?? '';
  return URL.canParse(origin) && new URL(origin).host === new URL(url).host;
}

/**
 * A dev server grants CORS to other ports of localhost before we see the request, so leaving the
 * headers out keeps nobody out. A link from anywhere may still open the page.
 */
function isFromOtherPage(request: Request, { token }: Access): boolean {
  const { headers } = request;
  if (headers.get('sec-fetch-mode') === 'navigate') return false;
  const site = headers.get('sec-fetch-site');
  if (site) return site !== 'same-origin' && site !== 'none';
  // With a token there may be a proxy, whose address we cannot tell from a stranger's.
  return !token && headers.has('origin') && !isFromOwnPage(request);
}

/** Another site's page cannot add either header: that takes a preflight, and none is granted. */
const isDeliberate = ({ headers }: Request): boolean =>
  bearerOf(headers) !== undefined || headers.has('x-requested-with');

/** Any site can point its own name at 127.0.0.1, and a proxy can make any request look local. */
function checkIsLocal({ url, headers }: Request, access: Access): Response | undefined {
  const { hostname } = new URL(url);
  if (!isLoopback(hostname)) {
    return problem(403, `The inbox answers to localhost only. To use ${hostname}, ${USE_A_TOKEN}`);
  }
  const sign = findProxySign(headers, access.addsForwardedHeaders);
  if (!sign) return undefined;
  const cause = `This request seems to come through a proxy or from elsewhere (${sign})`;
  return problem(403, `${cause}, and the inbox has no token. To allow that, ${USE_A_TOKEN}`);
}

function checkToken({ headers }: Request, token: string): Response | undefined {
  const prefix = `${cookieName(token)}=`;
  const cookies = headers.get('cookie')?.split(/;\s*/) ?? [];
  const given = cookies.filter((it) => it.startsWith(prefix)).map((it) => it.slice(prefix.length));
  if ([bearerOf(headers), ...given].some((it) => isToken(it, token))) return undefined;
  return problem(
    401,
    `This needs the token of firebreak serve, as "Authorization: Bearer TOKEN". To choose it, ${USE_A_TOKEN}`,
  );
}

function isOverTls({ headers, url }: Request): boolean {
  return (
    [url, headers.get('origin'), headers.get('x-forwarded-proto')].some((it) =>
      /^https\b/i.test(it ?? ''),
    ) || /\bproto="?https/i.test(headers.get('forwarded') ?? '')
  );
}

/** It has no Path, so it belongs to the folder that the browser sees, whatever a proxy made of that. */
export function sessionCookie(request: Request, token: string): string {
  const secure = isOverTls(request) ? '; Secure' : '';
  return `${cookieName(token)}=${token}; Max-Age=${COOKIE_SECONDS}; HttpOnly; SameSite=Lax${secure}`;
}

/** Trades `?token=` for a cookie, and takes it out of the address, so that links can be shared. */
export function signInByLink(request: Request, { token }: Access): Response | undefined {
  if (!token || !isToken(new URL(request.url).searchParams.get('token'), token)) return undefined;
  // Only the browser knows its path. "?" keeps it, where "./" would leave one that has no final slash.
  const headers = { location: '?', 'set-cookie': sessionCookie(request, token) };
  return new Response(null, { status: 303, headers });
}

/** The response that ends this request, or nothing if it may go on. */
export function checkAccess(request: Request, access: Access): Response | undefined {
  const denial = access.token ? checkToken(request, access.token) : checkIsLocal(request, access);
  if (denial) return denial;
  if (isFromOtherPage(request, access)) return problem(403, 'Pages of other origins are refused');
  const isRead = request.method === 'GET' || request.method === 'HEAD';
  if (isRead || isFromOwnPage(request) || isDeliberate(request)) return undefined;
  return problem(403, "Changes need the inbox's own page, or an Authorization: Bearer header");
}
