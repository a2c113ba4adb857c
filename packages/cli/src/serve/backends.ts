import { isLoopback } from '@firebreak/inbox';
import { httpDestination, jsonLines, type Destination } from '@firebreak/server';
import { otlpTransport } from '@firebreak/transports/otlp';
import { parseLogsUrl } from '@firebreak/transports/otlp/logs-url';
import { sentryTransport } from '@firebreak/transports/sentry';
import { parseDsn } from '@firebreak/transports/sentry/dsn';
import { blaming, type Flags } from './flags';
import { readOtelVariables, type OtelSettings } from './otel-variables';

/** A place that events go to, or a setting that was passed over, with what the banner says of it. */
export interface Backend {
  send?: Destination;
  note: string;
}

/** Errors never quote a header, which may be a key. */
function parseHeaders(pairs: string[] = []): Record<string, string> {
  const headers = new Headers();
  for (const pair of pairs) {
    const [, name, value] = /^([^=:]+)[=:](.+)$/s.exec(pair) ?? [];
    try {
      headers.append(name!.trim(), value!);
    } catch {
      throw new Error('it should look like Name=value, in ASCII');
    }
  }
  return Object.fromEntries(headers);
}

const originOf = (url: string): string | undefined =>
  URL.canParse(url) ? new URL(url).origin : undefined;

function toSentry({ values, checked }: Flags): Backend | undefined {
  const { sentry: dsn, 'sentry-group-id': groupIdAsFingerprint } = values;
  if (dsn === undefined) {
    if (groupIdAsFingerprint) throw new Error('--sentry-group-id needs --sentry');
    return undefined;
  }
  checked('sentry', () => parseDsn(dsn));
  return {
    send: sentryTransport({ dsn, groupIdAsFingerprint }),
    note: `to Sentry at ${originOf(dsn)}`,
  };
}

/** A platform may set these for every process, so what we cannot follow is said, and stops nothing. */
function whyUnusable({
  url = '',
  urlName,
  protocol,
  protocolName,
}: OtelSettings): string | undefined {
  if (protocol && !/^http\/(json|protobuf)$/.test(protocol)) {
    return `${protocolName} is ${protocol}, and not http/json or http/protobuf`;
  }
  return /^https?:/.test(originOf(url) ?? '') ? undefined : `${urlName} is not an http(s) URL`;
}

function toOtlp({ values, checked, nameOf }: Flags, otel: OtelSettings): Backend | undefined {
  const url = values.otlp ?? otel.url;
  if (url === undefined) {
    const needsUrl = values['otlp-header'] ?? (values['otlp-protobuf'] || undefined);
    if (needsUrl) throw new Error('--otlp-header and --otlp-protobuf need --otlp');
    return undefined;
  }
  const problem = values.otlp === undefined && whyUnusable(otel);
  if (problem) return { note: `not over OTLP, since ${problem}` };
  blaming(values.otlp === undefined ? otel.urlName : nameOf('otlp'), () => parseLogsUrl(url));

  // The key for one collector is not sent to another.
  const isOtelsOwn = !otel.url || originOf(otel.url) === originOf(url);
  const headers = {
    ...(isOtelsOwn && blaming(otel.headersName, () => parseHeaders(otel.headers))),
    ...checked('otlp-header', () => parseHeaders(values['otlp-header'])),
  };
  const isProtobuf = values['otlp-protobuf'] ?? (isOtelsOwn && otel.protocol === 'http/protobuf');
  const encoding = isProtobuf ? 'protobuf' : 'json';
  const serviceName = values['service-name'] ?? otel.serviceName;
  const send = otlpTransport({ url, headers, serviceName, encoding });
  return { send, note: `over OTLP (${encoding}) to ${originOf(url)}` };
}

/** The addresses at which the server that is starting will itself take events. */
export interface OwnAddress {
  port: number;
  publicUrl?: string;
}

function isOwnEndpoint(url: URL, { port, publicUrl }: OwnAddress): boolean {
  if (publicUrl && url.href === `${publicUrl.replace(/\/*$/, '')}/events`) return true;
  return isLoopback(url.hostname) && url.port === String(port);
}

function toOwnApi({ values, checked, nameOf }: Flags, own: OwnAddress): Backend | undefined {
  const { forward: url } = values;
  if (url === undefined) {
    if (values['forward-header']) throw new Error('--forward-header needs --forward');
    return undefined;
  }
  const headers = checked('forward-header', () => parseHeaders(values['forward-header']));
  const send = checked('forward', () => httpDestination({ url, headers }));
  // An app that shares our environment has the same variable, to name this very server.
  if (isOwnEndpoint(new URL(url), own))
    return { note: `not to ${nameOf('forward')}, which is this server` };
  return { send, note: `to ${originOf(url)}` };
}

/** The transports only log a bad address, as they must in a page. Here it stops the start. */
export function createBackends(flags: Flags, own: OwnAddress): Backend[] {
  const { json, 'service-name': serviceName } = flags.values;
  const otel = readOtelVariables();
  const otlp = toOtlp(flags, otel);
  if (serviceName !== undefined && !otlp && !json) {
    throw new Error('--service-name needs --otlp or --json');
  }
  const toStdout = json
    ? { send: jsonLines({ service: serviceName ?? otel.serviceName }), note: 'to stdout, as JSON' }
    : undefined;
  return [toSentry(flags), otlp, toOwnApi(flags, own), toStdout].filter((it) => it !== undefined);
}
