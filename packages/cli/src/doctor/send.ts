import { setTimeout as sleep } from 'node:timers/promises';
import { httpTransport, type Batch, type Transport } from '@firebreak/core';
import { otlpTransport } from '@firebreak/transports/otlp';
import { sentryTransport } from '@firebreak/transports/sentry';

const TIMEOUT_MS = 15_000;
const MAX_TRIES = 4;
const MAX_WAIT_SECONDS = 5;

/** What a browser would have seen of one request. */
export interface Exchange {
  response: Response;
  body: string;
  /** The answer to the request that a browser makes first, for JSON. */
  preflight?: Response;
}

function transportFor(url: URL): Transport {
  if (url.username) return sentryTransport({ dsn: url.href });
  if (url.pathname.endsWith('/v1/logs')) return otlpTransport({ url: url.href });
  return httpTransport({ endpoint: url.href });
}

/** The request that the app's transport would make. It is noted here, and not sent. */
async function requestFor(url: URL, batch: Batch): Promise<Request> {
  const realFetch = globalThis.fetch;
  let request: Request | undefined;
  globalThis.fetch = (input, init) => {
    request ??= new Request(input, init);
    return Promise.resolve(new Response('{}'));
  };
  try {
    await transportFor(url)(batch, { signal: new AbortController().signal, keepalive: false });
  } finally {
    globalThis.fetch = realFetch;
  }
  if (!request) throw new Error('it is neither an endpoint nor a DSN');
  return request;
}

/** Sends a batch as a page on `origin` would. Rejects if no answer comes. */
export async function sendAsPage(url: URL, origin: string, batch: Batch): Promise<Exchange> {
  const request = await requestFor(url, batch);
  const sent = await request.arrayBuffer();
  const type = request.headers.get('content-type') ?? 'text/plain';
  // A redirect is reported and not followed: it may lead to a sign-in page that says 200.
  const call = (init: RequestInit): Promise<Response> =>
    fetch(request.url, { ...init, redirect: 'manual', signal: AbortSignal.timeout(TIMEOUT_MS) });
  const asking = {
    origin,
    'access-control-request-method': 'POST',
    'access-control-request-headers': 'content-type',
  };
  const preflight = type.startsWith('text/plain')
    ? undefined
    : await call({ method: 'OPTIONS', headers: asking });

  for (let tries = 1; ; tries++) {
    const response = await call({
      method: 'POST',
      body: sent,
      headers: { origin, 'content-type': type },
    });
    const body = await response.text();
    // Our relay answers so while it loads a map.
    const seconds =
      response.status === 503 ? Number(response.headers.get('retry-after') ?? NaN) : NaN;
    if (tries === MAX_TRIES || Number.isNaN(seconds)) return { response, body, preflight };
    await sleep(Math.min(seconds, MAX_WAIT_SECONDS) * 1000);
  }
}
