import { randomBytes } from 'node:crypto';
import { statSync } from 'node:fs';
import { isIPv6 } from 'node:net';
import { parseArgs } from 'node:util';
import { DEFAULT_RETENTION, isLoopback, type Retention } from '@firebreak/inbox';
import type { Destination } from '@firebreak/server';
import { otlpTransport } from '@firebreak/transports/otlp';
import { parseLogsUrl } from '@firebreak/transports/otlp/logs-url';
import { sentryTransport } from '@firebreak/transports/sentry';
import { parseDsn } from '@firebreak/transports/sentry/dsn';

export const HELP = `Usage: firebreak serve [options]

Takes batches at POST /events, prints each error as original source, and shows the inbox at /.

  --port N              Default: 4319. 0 takes any free port
  --host ADDRESS        Default: 127.0.0.1. Beyond loopback, reading needs a token
  --token TEXT          The token for reading, or set FIREBREAK_TOKEN. Default: a random one
  --origin URL          Take events from pages on this origin, or '*'. Repeatable.
                        Pages on localhost are always allowed
  --maps FOLDER         Source maps. Default: .firebreak/maps
  --quiet               Don't print events

  --db FILE             The inbox's database. Default: .firebreak/inbox.db
  --keep-days N         Default: ${DEFAULT_RETENTION.days}
  --keep-events N       Of each type. Default: ${DEFAULT_RETENTION.events}
  --keep-mb N           Default: ${DEFAULT_RETENTION.megabytes}
  --no-inbox            Store nothing

  --sentry DSN          Forward to Sentry, GlitchTip or Bugsink
  --otlp URL            Forward to an OpenTelemetry collector
  --otlp-header K=V     Repeatable
  --service-name NAME   The service.name for --otlp`;

const FLAGS = {
  port: { type: 'string', default: '4319' },
  host: { type: 'string', default: '127.0.0.1' },
  token: { type: 'string' },
  origin: { type: 'string', multiple: true },
  maps: { type: 'string', default: '.firebreak/maps' },
  quiet: { type: 'boolean', default: false },
  db: { type: 'string', default: '.firebreak/inbox.db' },
  'keep-days': { type: 'string', default: String(DEFAULT_RETENTION.days) },
  'keep-events': { type: 'string', default: String(DEFAULT_RETENTION.events) },
  'keep-mb': { type: 'string', default: String(DEFAULT_RETENTION.megabytes) },
  'no-inbox': { type: 'boolean', default: false },
  sentry: { type: 'string' },
  otlp: { type: 'string' },
  'otlp-header': { type: 'string', multiple: true },
  'service-name': { type: 'string' },
} as const;

const parseFlags = (args: string[]) => parseArgs({ args, options: FLAGS }).values;

export interface ServeOptions {
  port: number;
  host: string;
  token?: string;
  origins: string[];
  maps: string;
  quiet: boolean;
  /** Absent with --no-inbox. */
  db?: string;
  retention: Retention;
  backends: Destination[];
}

/** Puts the flag's name before whatever `parse` finds wrong with its value. */
function checked<Value>(flag: string, parse: () => Value): Value {
  try {
    return parse();
  } catch (cause) {
    throw new Error(`--${flag}: ${(cause as Error).message}`, { cause });
  }
}

function wholeNumber(flag: string, text: string, min: number, max = 1e9): number {
  if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
  throw new Error(`--${flag} must be a whole number from ${min} to ${max}, not "${text}"`);
}

function parseHeaders(pairs: string[] = []): Record<string, string> {
  const headers = new Headers();
  for (const pair of pairs) {
    const [, name, value] = /^([^=:]+)[=:](.*)$/s.exec(pair) ?? [];
    if (!name || !value) throw new Error('it should look like Name=value');
    headers.append(name.trim(), value);
  }
  return Object.fromEntries(headers);
}

/** The transports only log a bad address, as they must in a page. Here it stops the start. */
function createBackends(flags: ReturnType<typeof parseFlags>): Destination[] {
  const { sentry: dsn, otlp: url, 'service-name': serviceName } = flags;
  const backends: Destination[] = [];
  if (dsn !== undefined) {
    checked('sentry', () => parseDsn(dsn));
    backends.push(sentryTransport({ dsn }));
  }
  if (url !== undefined) {
    checked('otlp', () => parseLogsUrl(url));
    const headers = checked('otlp-header', () => parseHeaders(flags['otlp-header']));
    backends.push(otlpTransport({ url, headers, serviceName }));
  } else if (serviceName ?? flags['otlp-header']) {
    throw new Error('--otlp-header and --service-name need --otlp');
  }
  return backends;
}

export const urlHost = (host: string): string => (isIPv6(host) ? `[${host}]` : host);

function chooseToken(host: string, given?: string): string | undefined {
  if (given === undefined) {
    return isLoopback(urlHost(host)) ? undefined : randomBytes(24).toString('base64url');
  }
  if (/^[\w.~-]{16,}$/.test(given)) return given;
  throw new Error('--token needs at least 16 characters, from letters, digits and - _ . ~');
}

/** Throws a message for the user when an argument is wrong. */
export function parseOptions(args: string[]): ServeOptions {
  const flags = parseFlags(args);
  const { host, maps, quiet, db } = flags;
  for (const [flag, value] of Object.entries({ host, maps, db })) {
    if (!value) throw new Error(`--${flag} is empty`);
  }
  if (statSync(maps, { throwIfNoEntry: false })?.isDirectory() === false) {
    throw new Error(`--maps: ${maps} is a file; name the folder that holds the maps`);
  }
  return {
    port: wholeNumber('port', flags.port, 0, 65_535),
    host,
    token: chooseToken(host, flags.token ?? (process.env.FIREBREAK_TOKEN || undefined)),
    origins: (flags.origin ?? []).flatMap((list) => list.split(',')).map((one) => one.trim()),
    maps,
    quiet,
    db: flags['no-inbox'] ? undefined : db,
    retention: {
      days: wholeNumber('keep-days', flags['keep-days'], 1),
      events: wholeNumber('keep-events', flags['keep-events'], 1),
      megabytes: wholeNumber('keep-mb', flags['keep-mb'], 1),
    },
    backends: createBackends(flags),
  };
}
