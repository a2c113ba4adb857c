import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { openStore, type Store } from '@firebreak/inbox';
import { toNodeListener } from '@firebreak/server';
import { HELP, parseOptions, urlHost, type ServeOptions } from './options';
import { createRoutes, whyNoInbox } from './routes';

/** Requests in progress get this long to finish. A sender that is cut off tries again. */
const STOP_TIMEOUT_MS = 2000;

async function openInbox({ db, retention }: ServeOptions): Promise<Store | undefined> {
  if (!db) return undefined;
  return openStore(db, retention).catch((cause: Error) => {
    const advice = 'Choose another file with --db, or pass --no-inbox';
    throw new Error(`cannot open ${db}: ${cause.message}. ${advice}`, { cause });
  });
}

async function listen(server: Server, { port, host }: ServeOptions): Promise<string> {
  await once(server.listen(port, host), 'listening').catch((cause: NodeJS.ErrnoException) => {
    const message =
      cause.code === 'EADDRINUSE'
        ? `port ${port} is in use. Choose another with --port, or --port 0 for any free one`
        : `cannot listen on --host ${host} --port ${port}: ${cause.message}`;
    throw new Error(message, { cause });
  });
  const reachable = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : urlHost(host);
  return `http://${reachable}:${(server.address() as AddressInfo).port}`;
}

function banner(address: string, options: ServeOptions, store?: Store): string {
  const { token, maps, db } = options;
  const inbox = store
    ? `${address}/${token ? `?token=${token}` : ''} (stored in ${db})`
    : whyNoInbox(options);
  return [
    `Firebreak is listening on ${options.host}`,
    `  Events  ${address}/events`,
    `  Inbox   ${inbox}`,
    `  Maps    ${maps}${existsSync(maps) ? '' : ' (not there yet, so frames will stay minified)'}`,
    '',
  ].join('\n');
}

/** The listeners stay, since a terminal and a parent process may each send the signal. */
const untilSignal = (): Promise<unknown> =>
  new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));

async function stop(server: Server): Promise<void> {
  const timer = setTimeout(() => server.closeAllConnections(), STOP_TIMEOUT_MS);
  await once(server.close(), 'close');
  clearTimeout(timer);
}

export async function run(args: string[]): Promise<number> {
  if (args.includes('--help') || args.includes('-h')) {
    console.log(HELP);
    return 0;
  }
  const options = parseOptions(args);
  const store = await openInbox(options);
  try {
    const listener = toNodeListener(createRoutes(options, store));
    const server = createServer((request, response) => void listener(request, response));
    const address = await listen(server, options);
    const signal = untilSignal();
    // The reader of a pipe may leave, and events should still be stored and forwarded.
    for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
    console.log(banner(address, options, store));
    await signal;
    await stop(server);
    return 0;
  } finally {
    store?.close();
  }
}
