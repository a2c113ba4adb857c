import {
  parseRetryAfter,
  type Batch,
  type Options,
  type SendOptions,
  type SendResult,
  type Transport,
} from '@firebreak/core';
import { unlessMisconfigured } from '../misconfigured';
import { post } from '../post';
import { parseLogsUrl } from './logs-url';
import { toLogsRequest } from './request';

const RETRYABLE = [429, 502, 503, 504];

export interface OtlpOptions {
  /** The collector's logs URL. A bare address gets `/v1/logs`. */
  url: string;
  /** A function is called for each request. */
  headers?: Options['headers'];
  /** The `service.name` of the resource. Default: 'unknown_service:browser'. */
  serviceName?: string;
}

type Answer = { partialSuccess?: { rejectedLogRecords?: string | number } } | null;

function createTransport(options: OtlpOptions): Transport {
  const { headers: headerSource, serviceName = 'unknown_service:browser' } = options;
  const url = parseLogsUrl(options.url);

  async function send(batch: Batch, sendOptions: SendOptions): Promise<SendResult> {
    const { request, malformed } = toLogsRequest(batch, serviceName);
    if (request.resourceLogs.length === 0) return { refused: malformed };
    // Awaiting only a promise lets the request start before a closing page is gone.
    const given = typeof headerSource === 'function' ? headerSource() : headerSource;
    const headers = new Headers(given instanceof Promise ? await given : given);
    headers.set('content-type', 'application/json');

    const response = await post(url, { ...sendOptions, headers, body: JSON.stringify(request) });
    const answer = (await response.json().catch(() => null)) as Answer;
    if (RETRYABLE.includes(response.status)) {
      return { retry: true, retryAfterMs: parseRetryAfter(response.headers.get('retry-after')) };
    }
    if (response.status === 413) return { tooLarge: true };
    if (!response.ok) return { refused: true };

    // A partial success says how many were rejected but not which, so only the number is right.
    const rejected = Math.max(0, Number(answer?.partialSuccess?.rejectedLogRecords) || 0);
    const sent = batch.events.map(({ id }) => id).filter((id) => !malformed.includes(id));
    return { refused: [...malformed, ...sent.slice(0, rejected)] };
  }

  return Object.assign(send, { destination: url });
}

/** Sends events as OpenTelemetry logs over OTLP/HTTP JSON, from a page or from the relay. */
export function otlpTransport(options: OtlpOptions): Transport {
  return unlessMisconfigured('otlpTransport', () => createTransport({ ...options }));
}
