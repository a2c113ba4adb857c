import { Refusal } from './refusal';

/** Origins such as 'https://app.example.com', patterns for them, or '*' for any. */
export type Origins = '*' | (string | RegExp)[];

function normalize(origin: string): string {
  const normal = URL.canParse(origin) ? new URL(origin).origin : 'null';
  if (normal === 'null' && !origin.includes('://')) {
    throw new TypeError(`"${origin}" is not an origin such as https://app.example.com`);
  }
  if (origin.includes('*')) {
    throw new TypeError(`"${origin}" has a wildcard: list each origin, or use a RegExp`);
  }
  // The schemes of hybrid apps, such as capacitor://localhost, have no origin by the URL standard.
  return normal === 'null' ? origin : normal;
}

/** Proxies rewrite the host and the scheme, so the browser's own verdict comes first. */
function isSameOrigin(origin: string, { headers, url }: Request): boolean {
  if (headers.get('sec-fetch-site') === 'same-origin') return true;
  const ownHosts = [headers.get('x-forwarded-host'), headers.get('host'), new URL(url).host];
  return URL.canParse(origin) && ownHosts.includes(new URL(origin).host);
}

/**
 * Returns a function that gives a request's CORS headers, or throws a refusal. Batches come as
 * text/plain with no preflight, so leaving the headers out would not keep another site's events out.
 */
export function createCors(origins: Origins): (request: Request) => Record<string, string> {
  const list = [origins].flat();
  const anyOrigin = list.includes('*');
  const allowed = list
    .filter((entry) => entry !== '*')
    .map((entry) => (typeof entry === 'string' ? normalize(entry) : entry));
  const isListed = (origin: string): boolean =>
    allowed.some((entry) =>
      typeof entry === 'string' ? entry === origin : origin.search(entry) >= 0,
    );

  return (request) => {
    const origin = request.headers.get('origin');
    if (origin === null) return {};
    const trusted = isListed(origin) || isSameOrigin(origin, request);
    if (!trusted && !anyOrigin) throw new Refusal(403, `The origin ${origin} is not allowed`);
    return {
      vary: 'Origin',
      'access-control-allow-origin': trusted ? origin : '*',
      'access-control-expose-headers': 'Retry-After',
      ...(trusted && { 'access-control-allow-credentials': 'true' }),
      ...(request.method === 'OPTIONS' && {
        'access-control-allow-methods': 'POST',
        'access-control-allow-headers': request.headers.get('access-control-request-headers') ?? '',
        'access-control-max-age': '7200',
      }),
    };
  };
}
