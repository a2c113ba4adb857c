import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createReceiver, type Receiver } from '@firebreak/receiver';
import { HELP, parseOptions, urlHost, type ServeOptions } from './options';

/** Requests in progress get this long to finish. A sender that is cut off tries again. */
const STOP_TIMEOUT_MS = 2000;

/** The receiver knows no flags, so its messages get theirs here. */
const ADVICE: [cause: RegExp, advice: string][] = [
  [/The (origin|host) \S* is not allowed$/, '; allow it with --origin'],
  [/^cannot open /, '. Choose another file with --db, or pass --no-inbox'],
];

const withAdvice = (message: string): string =>
  message + (ADVICE.find(([cause]) => cause.test(message))?.[1] ?? '');

function openReceiver(options: ServeOptions): Promise<Receiver> {
  const { maps, db, retention, token, origins, quiet, backends } = options;
  return createReceiver({
    ...{ maps, db, retention, token, origins },
    forward: backends,
    print: quiet ? false : undefined,
    warn: (message) => console.error(`firebreak serve: ${withAdvice(message)}`),
  }).catch((cause: Error) => {
    throw new Error(withAdvice(cause.message), { cause });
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

function banner(address: string, options: ServeOptions, { whyNoInbox }: Receiver): string {
  const { token, maps, db } = options;
  const inbox = whyNoInbox ?? `${address}/${token ? `?token=${token}` : ''} (stored in ${db})`;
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
  const receiver = await openReceiver(options);
  try {
    const server = createServer(receiver.middleware);
    const address = await listen(server, options);
    const signal = untilSignal();
    // The reader of a pipe may leave, and events should still be stored and forwarded.
    for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
    console.log(banner(address, options, receiver));
    await signal;
    await stop(server);
    return 0;
  } finally {
    await receiver.close();
  }
}
