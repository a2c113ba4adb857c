import { parseArgs } from 'node:util';
import { DEFAULT_FOLDER } from '@firebreak/bundler';
import { DEFAULT_RETENTION, DEFAULT_SPIKE_EVENTS } from '@firebreak/inbox';
import { DEFAULT_MAX_MAP_MEGABYTES } from '@firebreak/receiver';
import { DEFAULT_DATABASE, flagsFromEnvironment, variableOf } from '../environment';

export const HELP = `Usage: firebreak serve [options]

Takes batches at POST /events, prints each error as original source, and shows the inbox at /.
Each option is also an environment variable: --keep-days is FIREBREAK_KEEP_DAYS. There, commas
separate repeats and a switch is true or false. An option wins over its variable.

  --port N              Default: 4319. 0 takes any free port
  --host ADDRESS        Default: 127.0.0.1
  --token TEXT          The token for reading. Default: none on loopback, but a random one
                        with --trust-proxy, --public-url or another --host
  --origin URL          Take events from pages on this origin, or '*'. Repeatable.
                        Pages on localhost are always allowed
  --trust-proxy LIST    The proxies in front: addresses, ranges, loopback or private,
                        or how many there are, or none
  --sender-limit N      Events a minute from one address, or off. Default: 30000
  --quiet               Don't print events

  --maps FOLDER         Source maps. Default: ${DEFAULT_FOLDER}
  --map-cache-mb N      Memory for parsed maps. Default: 256, or a quarter of a small heap
  --max-map-mb N        The largest map that may be uploaded. Default: ${DEFAULT_MAX_MAP_MEGABYTES}

  --db FILE             The inbox's database. Default: ${DEFAULT_DATABASE}
  --keep-days N         Default: ${DEFAULT_RETENTION.days}
  --keep-events N       Of each type. Default: ${DEFAULT_RETENTION.events}
  --keep-mb N           Default: ${DEFAULT_RETENTION.megabytes}
  --no-inbox            Store nothing

  --webhook URL         Tell Slack, Discord or your own receiver of new errors,
                        regressions and spikes
  --public-url URL      Where people open the inbox, for the links in alerts
  --spike-events N      The fewest events that make a spike. Default: ${DEFAULT_SPIKE_EVENTS}

  --forward URL         Post mapped batches to your own API
  --forward-header K=V  Repeatable. Keep a key in FIREBREAK_FORWARD_HEADER
  --json                Write one line of JSON for each event to stdout, and nothing else
  --sentry DSN          Forward to Sentry, GlitchTip or Bugsink
  --sentry-group-id     Have it group errors as the inbox does
  --otlp URL            Forward to an OpenTelemetry collector. The standard
                        OTEL_EXPORTER_OTLP_ENDPOINT, _HEADERS and _PROTOCOL work too
  --otlp-header K=V     Repeatable
  --otlp-protobuf       Send protobuf in place of JSON
  --service-name NAME   For --otlp and --json. Default: OTEL_SERVICE_NAME`;

const text = { type: 'string' } as const;
const list = { type: 'string', multiple: true } as const;
const toggle = { type: 'boolean' } as const;

export const FLAGS = {
  port: text,
  host: text,
  token: text,
  origin: list,
  'trust-proxy': list,
  'sender-limit': text,
  quiet: toggle,
  maps: text,
  'map-cache-mb': text,
  'max-map-mb': text,
  db: text,
  'keep-days': text,
  'keep-events': text,
  'keep-mb': text,
  'no-inbox': toggle,
  webhook: text,
  'public-url': text,
  'spike-events': text,
  forward: text,
  'forward-header': list,
  json: toggle,
  sentry: text,
  'sentry-group-id': toggle,
  otlp: text,
  'otlp-header': list,
  'otlp-protobuf': toggle,
  'service-name': text,
};

const parseArguments = (args: string[]) => parseArgs({ args, options: FLAGS }).values;

type Values = ReturnType<typeof parseArguments>;
type Name = keyof Values;
type TextName = { [Key in Name]-?: Values[Key] extends string | undefined ? Key : never }[Name];

export interface Flags {
  values: Values;
  /** The flag or the variable, whichever gave the value, for a message about it. */
  nameOf: (flag: Name) => string;
  /** Puts that name before whatever `parse` finds wrong. */
  checked: <Value>(flag: Name, parse: () => Value) => Value;
  wholeNumber: (flag: TextName, min: number, max?: number) => number | undefined;
}

/** Puts the name of a flag or a variable before whatever `parse` finds wrong. */
export function blaming<Value>(name: string, parse: () => Value): Value {
  try {
    return parse();
  } catch (cause) {
    throw new Error(`${name}: ${(cause as Error).message}`, { cause });
  }
}

/** An argument wins over its variable. */
export function readFlags(args: string[]): Flags {
  const given = parseArguments(args);
  const fromEnvironment = flagsFromEnvironment(FLAGS);
  const values: Values = { ...fromEnvironment, ...given };
  const nameOf = (flag: Name): string =>
    flag in fromEnvironment && !(flag in given) ? variableOf(flag) : `--${flag}`;

  return {
    values,
    nameOf,
    checked: (flag, parse) => blaming(nameOf(flag), parse),
    wholeNumber(flag, min, max = 1e9) {
      const value = values[flag];
      if (value === undefined) return undefined;
      if (/^\d+$/.test(value) && Number(value) >= min && Number(value) <= max) return Number(value);
      throw new Error(
        `${nameOf(flag)} must be a whole number from ${min} to ${max}, not "${value}"`,
      );
    },
  };
}
