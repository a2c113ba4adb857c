import { createInboxHandler, isLoopback, type Store } from '@firebreak/inbox';
import { createHandler, type Destination, type Handler } from '@firebreak/server';
import type { ServeOptions } from './options';
import { printBatch, printProblem } from './print';

const LOOPBACK_ORIGIN = /^https?:\/\/(([\w-]+\.)*localhost|127(\.\d{1,3}){3}|\[::1\])(:\d+)?$/;

/** This module is built into dist/cli/, beside dist/inbox/. */
const PAGE_FOLDER = new URL('../inbox/', import.meta.url);

export function whyNoInbox({ db }: ServeOptions): string {
  return db ? 'off; to turn it on, run: npm install --save-dev libsql' : 'off (--no-inbox)';
}

/** The relay at /events, and the inbox everywhere else. */
export function createRoutes(options: ServeOptions, store?: Store): Handler {
  const { maps, origins, token, quiet, backends } = options;
  const forward: Destination[] = [...backends];
  if (store) forward.push(Object.assign(store.save, { destination: 'The inbox' }));
  if (!quiet) forward.push(printBatch);
  if (forward.length === 0) {
    throw new Error(`with --quiet, events would go nowhere. The inbox is ${whyNoInbox(options)}`);
  }

  const relay = createHandler({
    maps,
    forward,
    origins: [LOOPBACK_ORIGIN, ...origins],
    onError: printProblem,
  });
  const inbox: Handler = store
    ? createInboxHandler({ store, token, pageFolder: PAGE_FOLDER })
    : () => Promise.resolve(new Response(`The inbox is ${whyNoInbox(options)}\n`, { status: 404 }));

  /** A site that points its own name at 127.0.0.1 would pass for the relay's own origin. */
  function isExpectedHost(hostname: string): boolean {
    const isListed = (origin: string): boolean =>
      origin === '*' || (URL.canParse(origin) && new URL(origin).hostname === hostname);
    return Boolean(token) || isLoopback(hostname) || origins.some(isListed);
  }

  return async (request) => {
    const { pathname, hostname } = new URL(request.url);
    if (pathname !== '/events' && pathname !== '/events/') return inbox(request);
    if (isExpectedHost(hostname)) return relay(request);
    const error = `The host ${hostname} is not allowed; name its origin with --origin`;
    printProblem(new Error(error));
    return Response.json({ error }, { status: 403 });
  };
}
