import { randomBytes } from 'node:crypto';
import { statSync } from 'node:fs';
import { isIPv6 } from 'node:net';
import { DEFAULT_FOLDER } from '@firebreak/bundler';
import { DEFAULT_RETENTION, isLoopback } from '@firebreak/inbox';
import type { ReceiverOptions } from '@firebreak/receiver';
import { createHandler, webhook, type HandlerOptions } from '@firebreak/server';
import { DEFAULT_DATABASE } from '../environment';
import { createBackends } from './backends';
import { readFlags, type Flags } from './flags';

export interface ServeOptions extends ReceiverOptions {
  port: number;
  host: string;
  maps: string;
  /** One from the environment is kept out of logs. */
  showsToken: boolean;
  /** Set when the token is a random one: the setting that called for it. */
  randomTokenFor?: string;
  publicUrl?: string;
  /** Stdout is for events as JSON alone. */
  isJson: boolean;
  /** A line for each backend. */
  forwarding: string[];
}

export const urlHost = (host: string): string => (isIPv6(host) ? `[${host}]` : host);

const splitLists = (lists: string[] = []): string[] =>
  lists.flatMap((list) => list.split(',')).map((one) => one.trim());

/** The relay checks its own options. This asks it early, so that the message can name the flag. */
function checkWithRelay<Options extends Partial<HandlerOptions>>(options: Options): Options {
  createHandler({ ...options, forward: () => {} });
  return options;
}

/** The setting which says that others can reach the inbox. A proxy may leave no sign in a request. */
function findExposure({ values, nameOf }: Flags, host: string, relay: ReceiverOptions['relay']) {
  if (!isLoopback(urlHost(host))) return nameOf('host');
  if (relay?.trustProxy) return nameOf('trust-proxy');
  return values['public-url'] === undefined ? undefined : nameOf('public-url');
}

function chooseToken({ values: { token }, nameOf }: Flags, isExposed: boolean): string | undefined {
  if (token === undefined) return isExposed ? randomBytes(24).toString('base64url') : undefined;
  if (/^[\w.~-]{16,}$/.test(token)) return token;
  throw new Error(
    `${nameOf('token')} needs at least 16 characters, from letters, digits and - _ . ~`,
  );
}

function readRelay({ values, checked, wholeNumber }: Flags): ReceiverOptions['relay'] {
  const proxies = splitLists(values['trust-proxy']);
  const only = proxies.join();
  const trustProxy = only === 'none' ? false : /^\d+$/.test(only) ? Number(only) : proxies;
  const maxPerSender = values['sender-limit'] === 'off' ? Infinity : wholeNumber('sender-limit', 1);
  return {
    ...(proxies.length > 0 && checked('trust-proxy', () => checkWithRelay({ trustProxy }))),
    limits: { maxPerSender },
  };
}

function readPublicUrl({ values, nameOf }: Flags): string | undefined {
  const url = values['public-url'];
  if (url === undefined) return undefined;
  if (URL.canParse(url) && /^https?:\/\/[^?#@]+$/i.test(url)) return new URL(url).href;
  throw new Error(`${nameOf('public-url')} should look like https://errors.example.com/`);
}

function readAlerts({ values, checked, wholeNumber }: Flags): ReceiverOptions['alerts'] {
  const { webhook: url } = values;
  const spikeEvents = wholeNumber('spike-events', 1);
  if (url === undefined) return undefined;
  checked('webhook', () => webhook({ url }));
  return { url, spikeEvents };
}

/** Throws a message for the user when an argument or a variable is wrong. */
export function parseOptions(args: string[]): ServeOptions {
  const flags = readFlags(args);
  const { values, nameOf, checked, wholeNumber } = flags;
  const { host = '127.0.0.1', maps = DEFAULT_FOLDER, db = DEFAULT_DATABASE } = values;
  for (const [flag, value] of Object.entries({ host, maps, db })) {
    if (!value) throw new Error(`--${flag} is empty`);
  }
  if (statSync(maps, { throwIfNoEntry: false })?.isDirectory() === false) {
    throw new Error(`${nameOf('maps')}: ${maps} is a file; name the folder that holds the maps`);
  }
  const cacheMegabytes = wholeNumber('map-cache-mb', 1, 1e6);
  const relay = readRelay(flags);
  const exposure = findExposure(flags, host, relay);
  const port = wholeNumber('port', 0, 65_535) ?? 4319;
  const publicUrl = readPublicUrl(flags);
  const backends = createBackends(flags, { port, publicUrl });
  return {
    port,
    host,
    token: chooseToken(flags, exposure !== undefined),
    randomTokenFor: values.token === undefined ? exposure : undefined,
    showsToken: nameOf('token') === '--token',
    ...checked('origin', () => checkWithRelay({ origins: splitLists(values.origin) })),
    relay,
    print: values.quiet || values.json ? false : undefined,
    isJson: Boolean(values.json),
    maps,
    cacheBytes: cacheMegabytes && cacheMegabytes * 2 ** 20,
    // V8 cannot hold a longer string.
    maxMapMegabytes: wholeNumber('max-map-mb', 1, 500),
    db: values['no-inbox'] ? undefined : db,
    retention: {
      days: wholeNumber('keep-days', 1) ?? DEFAULT_RETENTION.days,
      events: wholeNumber('keep-events', 1) ?? DEFAULT_RETENTION.events,
      megabytes: wholeNumber('keep-mb', 1) ?? DEFAULT_RETENTION.megabytes,
    },
    alerts: readAlerts(flags),
    publicUrl,
    forward: backends.flatMap(({ send }) => send ?? []),
    forwarding: backends.map(({ note }) => note),
  };
}
