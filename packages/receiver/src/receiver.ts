import { HOW_TO_GET_SQLITE } from '@firebreak/inbox';
import { createSymbolicator, webhook, type Destination, type Handler } from '@firebreak/server';
import { heapLimit } from '@firebreak/server/internal';
import { openInbox, type Inbox, type Shared } from './inbox';
import { createLog } from './log';
import { createMetrics } from './metrics';
import { toMiddleware, type Middleware } from './middleware';
import type { ReceiverOptions } from './options';
import { createRelay } from './relay';
import { createRoutes } from './routes';
import { createPrinter, type Printer } from './terminal/printer';

const REFUSED_ORIGIN = /The (origin|host) \S* is not allowed$/;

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

/** Part of a parsed map lies on the heap, so a small heap gets a cache to match. */
const defaultCacheBytes = (): number => Math.floor(Math.min(256 * 2 ** 20, heapLimit() / 4));

function createShared(options: ReceiverOptions): Shared {
  const { maps, cacheBytes = defaultCacheBytes(), warn } = options;
  const log = createLog(warn ?? ((message) => console.warn(`[firebreak] ${message}`)));
  const metrics = createMetrics();
  return {
    log,
    metrics,
    symbolicator: createSymbolicator({
      ...{ maps, cacheBytes },
      onWarning: ({ message, code }) => log.warn(message, code),
    }),
    onError({ message }) {
      metrics.count('problems_total');
      log.warn(message, REFUSED_ORIGIN.test(message) ? 'origin' : undefined);
    },
  };
}

function listDestinations(
  { forward = [], alerts }: ReceiverOptions,
  inbox?: Inbox,
  printer?: Printer,
): Destination[] {
  const destinations = [...forward];
  if (inbox) destinations.push(Object.assign(inbox.store.save, { destination: 'The inbox' }));
  // With nothing stored, alerts are those that a stateless relay can give.
  else if (alerts) destinations.push(webhook({ url: alerts.url }));
  if (printer) destinations.push(printer.take);
  return destinations;
}

/** The relay, the inbox and the terminal, put together. Rejects if the database cannot be opened. */
export async function createReceiver(options: ReceiverOptions = {}): Promise<Receiver> {
  const { db, print = console.log } = options;
  const endpoint = withoutSlash(options.endpoint ?? '/events');
  const basePath = withoutSlash(options.inboxPath ?? '');
  const shared = createShared(options);
  const printer = print ? createPrinter(print) : undefined;
  const inbox = await openInbox(options, shared);
  const whyOff = inbox ? undefined : db ? `off; to turn it on, ${HOW_TO_GET_SQLITE}` : 'off';

  async function close(): Promise<void> {
    printer?.flush();
    await inbox?.close();
    shared.log.flush();
  }

  function placeOf(pathname: string): 'relay' | 'inbox' | undefined {
    if (withoutSlash(pathname) === endpoint) return 'relay';
    return `${pathname}/`.startsWith(`${basePath}/`) ? 'inbox' : undefined;
  }

  try {
    const destinations = listDestinations(options, inbox, printer);
    if (destinations.length === 0)
      throw new Error(`events would go nowhere. The inbox is ${whyOff}`);
    const relay = createRelay(options, shared, destinations);
    const routes = createRoutes(options, shared, { basePath, whyOff, store: inbox?.store });
    const handle: Handler = (request) =>
      placeOf(new URL(request.url).pathname) === 'relay' ? relay(request) : routes(request);
    return { handle, relay, close, middleware: toMiddleware(handle, placeOf), whyNoInbox: whyOff };
  } catch (error) {
    await close();
    throw error;
  }
}
