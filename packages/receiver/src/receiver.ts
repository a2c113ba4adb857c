import { createInboxHandler, openStore, type Store } from '@firebreak/inbox';
import type { Destination, Handler } from '@firebreak/server';
import { toMiddleware, type Middleware } from './middleware';
import type { ReceiverOptions } from './options';
import { findPageFolder } from './page-folder';
import { createRelay } from './relay';
import { inert } from './terminal/paint';
import { createPrinter } from './terminal/printer';

const NO_SQLITE =
  'off; to turn it on, use Node 22.13 or later, or run: npm install --save-dev libsql';

export interface Receiver {
  /** Answers the endpoint and everything under the inbox's path. */
  handle: Handler;
  /** The same for `node:http`, Connect and Vite. Other paths go to `next`. */
  middleware: Middleware;
  /** Takes a batch at any path. */
  relay: Handler;
  /** Absent when the inbox is on. Completes the sentence "The inbox is …". */
  whyNoInbox?: string;
  close: () => Promise<void>;
}

const withoutSlash = (path: string): string => path.replace(/\/+$/, '');

async function openInbox({ db, retention }: ReceiverOptions): Promise<Store | undefined> {
  if (!db) return undefined;
  return openStore(db, retention).catch((cause: Error) => {
    throw new Error(`cannot open ${db}: ${cause.message}`, { cause });
  });
}

/** The relay, the inbox and the terminal, put together. Rejects if the database cannot be opened. */
export async function createReceiver(options: ReceiverOptions = {}): Promise<Receiver> {
  const { token, addsForwardedHeaders, print = console.log } = options;
  const { warn: report = (message) => console.warn(`[firebreak] ${message}`) } = options;
  const warn = (message: string): void => report(inert(message));
  const endpoint = withoutSlash(options.endpoint ?? '/events');
  const basePath = withoutSlash(options.inboxPath ?? '');

  const store = await openInbox(options);
  const whyNoInbox = store ? undefined : options.db ? NO_SQLITE : 'off';
  const printer = print ? createPrinter(print) : undefined;
  const forward: Destination[] = [...(options.forward ?? [])];
  if (store) forward.push(Object.assign(store.save, { destination: 'The inbox' }));
  if (printer) forward.push(printer.take);
  if (forward.length === 0) throw new Error(`events would go nowhere. The inbox is ${whyNoInbox}`);

  const relay = createRelay(options, forward, warn);
  const pageFolder = findPageFolder();
  const inbox: Handler = store
    ? createInboxHandler({ store, pageFolder, basePath, token, addsForwardedHeaders })
    : () => Promise.resolve(new Response(`The inbox is ${whyNoInbox}\n`, { status: 404 }));

  function placeOf(pathname: string): 'relay' | 'inbox' | undefined {
    if (withoutSlash(pathname) === endpoint) return 'relay';
    return `${pathname}/`.startsWith(`${basePath}/`) ? 'inbox' : undefined;
  }
  const handle: Handler = (request, ...rest) =>
    placeOf(new URL(request.url).pathname) === 'relay' ? relay(request, ...rest) : inbox(request);

  return {
    handle,
    middleware: toMiddleware(handle, placeOf),
    relay,
    whyNoInbox,
    close() {
      printer?.flush();
      store?.close();
      return Promise.resolve();
    },
  };
}
