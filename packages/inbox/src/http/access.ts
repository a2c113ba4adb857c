import { createHash, timingSafeEqual } from 'node:crypto';

const COOKIE_SECONDS = 30 * 24 * 60 * 60;

/** For a hostname as `URL` normalises it. Browsers never resolve *.localhost through DNS. */
export function isLoopback(hostname: string): boolean {
  return /^(([\w-]+\.)*localhost|127(\.\d{1,3}){3}|\[::1\])$/.test(hostname);
}

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

const deny = (status: number, error: string): Response => Response.json({ error }, { status });

function isFromOwnPage({ headers, url }: Request): boolean {
  // Proxies rewrite the host, so the browser's verdict comes first. Plain http gets none.
  const site = headers.get('sec-fetch-site');
  if (site) return site === 'same-origin';
  const origin = headers.get('origin') ?? '';
  return URL.canParse(origin) && new URL(origin).host === new URL(url).host;
}

/** Any site can point its own name at 127.0.0.1, so without a token the name has to be checked. */
function checkHost({ url }: Request): Response | undefined {
  const { hostname } = new URL(url);
  if (isLoopback(hostname)) return undefined;
  return deny(
    403,
    `The inbox answers to localhost only. To use ${hostname}, start it with --token`,
  );
}

function checkToken({ headers, url }: Request, token: string): Response | undefined {
  const expected = digest(token);
  const matches = (given?: string | null): boolean =>
    Boolean(given) && timingSafeEqual(digest(given!), expected);
  // Cookies ignore ports, so each token has a name of its own.
  const cookieName = `firebreak-${expected.toString('hex', 0, 2)}`;

  if (matches(new URL(url).searchParams.get('token'))) {
    // The redirect takes the token out of the address, so that links can be shared.
    const secure = headers.get('x-forwarded-proto') === 'https' ? '; Secure' : '';
    const cookie = `${cookieName}=${token}; Max-Age=${COOKIE_SECONDS}; HttpOnly; SameSite=Lax${secure}`;
    return new Response(null, { status: 303, headers: { location: './', 'set-cookie': cookie } });
  }
  const cookies = headers.get('cookie')?.split(/;\s*/) ?? [];
  const cookie = cookies.find((pair) => pair.startsWith(`${cookieName}=`));
  const bearer = /^Bearer (.+)$/i.exec(headers.get('authorization') ?? '')?.[1];
  if (matches(bearer) || matches(cookie?.slice(cookieName.length + 1))) return undefined;
  return deny(401, 'Open the address with ?token= that firebreak serve printed');
}

/** The response that ends this request, or nothing if it may go on. */
export function checkAccess(request: Request, token?: string): Response | undefined {
  const denial = token ? checkToken(request, token) : checkHost(request);
  if (denial) return denial;
  const isRead = request.method === 'GET' || request.method === 'HEAD';
  if (isRead || isFromOwnPage(request)) return undefined;
  return deny(403, "Changes are accepted only from the inbox's own page");
}
