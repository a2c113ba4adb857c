/** What OpenTelemetry's standard variables say about exporting logs. */
export interface OtelSettings {
  url?: string;
  /** The variable that gave `url`. */
  urlName: string;
  /** As Name=value. */
  headers: string[];
  headersName: string;
  protocol?: string;
  protocolName: string;
  serviceName?: string;
}

const read = (name: string): string | undefined => process.env[name]?.trim() || undefined;

/** The variable for logs wins over the one for all signals. */
function nameOf(setting: string): string {
  const forLogs = `OTEL_EXPORTER_OTLP_LOGS_${setting}`;
  return read(forLogs) ? forLogs : `OTEL_EXPORTER_OTLP_${setting}`;
}

function percentDecode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

const readPairs = (name: string): string[] =>
  (read(name) ?? '')
    .split(',')
    .filter((pair) => pair.trim())
    .map(percentDecode);

function readUrl(name: string): string | undefined {
  const url = read(name);
  const isOff =
    /^true$/i.test(read('OTEL_SDK_DISABLED') ?? '') || read('OTEL_LOGS_EXPORTER') === 'none';
  if (!url || isOff) return undefined;
  // The endpoint for all signals is a base, even where it has a path.
  return name.includes('_LOGS_') ? url : url.replace(/\/*(?=\?|$)/, '/v1/logs');
}

function readServiceName(): string | undefined {
  const attributes = readPairs('OTEL_RESOURCE_ATTRIBUTES');
  const [named] = attributes.flatMap((pair) => /^\s*service\.name\s*=(.+)$/s.exec(pair)?.[1] ?? []);
  return read('OTEL_SERVICE_NAME') ?? named?.trim();
}

export function readOtelVariables(): OtelSettings {
  const urlName = nameOf('ENDPOINT');
  const headersName = nameOf('HEADERS');
  const protocolName = nameOf('PROTOCOL');
  return {
    ...{ urlName, headersName, protocolName },
    url: readUrl(urlName),
    headers: readPairs(headersName),
    protocol: read(protocolName),
    serviceName: readServiceName(),
  };
}
