import { createInboxHandler, type Store } from '@firebreak/inbox';
import type { Handler } from '@firebreak/server';
import type { Shared } from './inbox';
import { createUploadRoutes, DEFAULT_MAX_MAP_MEGABYTES } from './map-upload';
import type { ReceiverOptions } from './options';
import { findPageFolder } from './page-folder';

const PROMETHEUS_TEXT = 'text/plain; version=0.0.4; charset=utf-8';

/** Open to anyone, so it says what is wrong and nothing more. */
async function answerHealth(store?: Store): Promise<Response> {
  const headers = { 'cache-control': 'no-store' };
  try {
    await store?.checkHealth();
    return new Response('ok\n', { headers });
  } catch (error) {
    return new Response(`${(error as Error).message}\n`, { status: 503, headers });
  }
}

/** Everything under the inbox's path: the page, the API, uploads, /metrics and /healthz. */
export function createRoutes(
  {
    maps,
    maxMapMegabytes = DEFAULT_MAX_MAP_MEGABYTES,
    token,
    addsForwardedHeaders,
    endpoint,
  }: ReceiverOptions,
  { metrics, onError }: Shared,
  inbox: { basePath: string; store?: Store; whyOff?: string },
): Handler {
  const guarded = createInboxHandler({
    ...inbox,
    ...{ token, addsForwardedHeaders, endpoint, onError },
    pageFolder: findPageFolder(),
    routes: {
      'GET /metrics': async () =>
        new Response(await metrics.render(inbox.store), {
          headers: { 'content-type': PROMETHEUS_TEXT },
        }),
      ...(typeof maps === 'string' && createUploadRoutes(maps, maxMapMegabytes)),
    },
  });
  return (request) =>
    new URL(request.url).pathname === `${inbox.basePath}/healthz`
      ? answerHealth(inbox.store)
      : guarded(request);
}
