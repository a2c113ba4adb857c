import type { Destination } from '@firebreak/server';
import { otlpTransport } from '@firebreak/transports/otlp';
import { parseLogsUrl } from '@firebreak/transports/otlp/logs-url';
import { sentryTransport } from '@firebreak/transports/sentry';
import { parseDsn } from '@firebreak/transports/sentry/dsn';
import type { Flags } from './flags';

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
export function createBackends({ values, checked }: Flags): Destination[] {
  const { sentry: dsn, otlp: url, 'service-name': serviceName } = values;
  const backends: Destination[] = [];
  if (dsn !== undefined) {
    checked('sentry', () => parseDsn(dsn));
    backends.push(sentryTransport({ dsn }));
  }
  if (url !== undefined) {
    checked('otlp', () => parseLogsUrl(url));
    const headers = checked('otlp-header', () => parseHeaders(values['otlp-header']));
    backends.push(otlpTransport({ url, headers, serviceName }));
  } else if (serviceName ?? values['otlp-header']) {
    throw new Error('--otlp-header and --service-name need --otlp');
  }
  return backends;
}
