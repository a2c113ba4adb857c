const MAX_REDIRECTS = 5;
/** Any other header may hold a key. */
const HEADERS_FOR_ANYONE = /^(?:content-type|user-agent|accept-language)$/;

interface Post {
  headers: Headers;
  body: string;
  signal?: AbortSignal;
}

const isPage = ({ ok, headers }: Response): boolean =>
  ok && /html/.test(headers.get('content-type') ?? '');

/**
 * Follows only the redirects that keep a POST, as for a trailing slash. The others turn it into a
 * GET, whose 200 would pass for a delivery, and so would a login page's.
 */
export async function post(url: URL | string, request: Post, redirects = 0): Promise<Response> {
  const response = await fetch(url, { ...request, method: 'POST', redirect: 'manual' });
  const location = response.headers.get('location');
  const keepsPost = response.status === 307 || response.status === 308;
  if (!keepsPost || !location || redirects === MAX_REDIRECTS) return response;

  const next = new URL(location, url);
  const isSameOrigin = next.origin === new URL(url).origin;
  const headers = new Headers(
    Array.from(request.headers).filter(([name]) => isSameOrigin || HEADERS_FOR_ANYONE.test(name)),
  );
  const followed = await post(next, { ...request, headers }, redirects + 1);
  const [kept, unused] = isPage(followed) ? [response, followed] : [followed, response];
  void unused.body?.cancel().catch(() => {});
  return kept;
}
