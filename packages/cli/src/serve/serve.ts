import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { createReceiver, type Receiver, type Topic } from '@firebreak/receiver';
import { HELP } from './flags';
import { parseOptions, type ServeOptions } from './options';
import { listen, stop } from './server';

/** The receiver knows no flags, so its warnings get theirs here. */
const ADVICE: Record<Topic, string> = {
  origin: '; allow it with --origin',
  'missing-map': ' See firebreak upload --help.',
  'map-cache': ' The flag for that is --map-cache-mb.',
  'sender-limit': ' The flag for that is --sender-limit.',
  'unknown-proxy': ' The flag for that is --trust-proxy.',
  'keep-days': ' (--keep-days)',
  'keep-events': ' (--keep-events)',
  'keep-megabytes': ' (--keep-mb)',
};

function warn(message: string, topic?: Topic): void {
  console.error(`firebreak serve: ${message}${topic ? ADVICE[topic] : ''}`);
}

function openReceiver(
  options: ServeOptions,
  inboxUrl: () => string | undefined,
): Promise<Receiver> {
  const alerts = options.alerts && { ...options.alerts, inboxUrl };
  return createReceiver({ ...options, alerts, warn }).catch((cause: Error) => {
    const { message } = cause;
    const advice = message.startsWith('cannot open')
      ? '. --db names the file, and --no-inbox runs without one'
      : message.startsWith('events would go nowhere')
        ? '. Leave out --quiet, or forward them'
        : '';
    throw new Error(message + advice, { cause });
  });
}

function banner(address: string, options: ServeOptions, { whyNoInbox }: Receiver): string {
  const { token, showsToken, randomTokenFor, maps, db, alerts, publicUrl } = options;
  const link = `${address}/${token && showsToken ? `?token=${token}` : ''}`;
  const alerting = whyNoInbox
    ? 'of new errors only, since nothing is stored'
    : `with links to ${publicUrl ?? `${address}/ (change that with --public-url)`}`;
  return [
    `Firebreak is listening on ${options.host}`,
    `  Events  ${address}/events`,
    `  Inbox   ${db ? (whyNoInbox ?? `${link} (stored in ${db})`) : 'off (--no-inbox)'}`,
    ...(randomTokenFor
      ? [
          `  Token   random until the next start, since ${randomTokenFor} lets others in. Set your own with FIREBREAK_TOKEN or --token`,
        ]
      : []),
    `  Maps    ${maps}${existsSync(maps) ? '' : ' (not there yet, so frames will stay minified)'}`,
    ...options.forwarding.map((note) => `  Sends   ${note}`),
    ...(alerts ? [`  Alerts  to ${new URL(alerts.url).origin}, ${alerting}`] : []),
    '',
  ].join('\n');
}

/** The listeners stay, since a terminal and a parent process may each send the signal. */
const untilSignal = (): Promise<unknown> =>
  new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));

export async function run(args: string[]): Promise<number> {
  if (args.includes('--help') || args.includes('-h')) {
    console.log(HELP);
    return 0;
  }
  const options = parseOptions(args);
  const signal = untilSignal();
  // The reader of a pipe may leave, and events should still be stored and forwarded.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  let address: string | undefined;
  const receiver = await openReceiver(options, () => options.publicUrl ?? address);
  try {
    const server = createServer(receiver.middleware);
    address = await listen(server, options);
    console[options.isJson ? 'error' : 'log'](banner(address, options, receiver));
    await signal;
    await stop(server);
  } finally {
    await receiver.close();
  }
  // All is stored. A request to a backend that hangs must not keep the process until it is killed.
  setTimeout(() => process.exit(0), 500).unref();
  return 0;
}
