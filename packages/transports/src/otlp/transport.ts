import {
  toSendResult,
  type Batch,
  type Options,
  type SendOptions,
  type SendResult,
  type Transport,
} from '@firebreak/core';
import { unlessMisconfigured } from '../misconfigured';
import { post } from '../post';
import { createReducedMemory } from '../reduced';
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

type Receipt = { partialSuccess?: { rejectedLogRecords?: string | number } } | null;

function countRejected(body: string): number {
  try {
    const rejected = (JSON.parse(body) as Receipt)?.partialSuccess?.rejectedLogRecords;
    return Math.max(0, Number(rejected) || 0);
  } catch {
    return 0;
  }
}

function createTransport(options: OtlpOptions): Transport {
  const { headers: headerSource, serviceName = 'unknown_service:browser' } = options;
  const url = parseLogsUrl(options.url);
  const reduced = createReducedMemory();

  async function send(batch: Batch, sendOptions: SendOptions): Promise<SendResult> {
    const { request, malformed } = toLogsRequest(batch, serviceName, reduced.counted);
    if (request.resourceLogs.length === 0) return { refused: malformed };
    // Awaiting only a promise lets the request start before a closing page is gone.
    const given = typeof headerSource === 'function' ? headerSource() : headerSource;
    const headers = new Headers(given instanceof Promise ? await given : given);
    headers.set('content-type', 'application/json');

    const answer = await post(url, { ...sendOptions, headers, body: JSON.stringify(request) });
    const { status } = answer;
    const result = toSendResult(answer);
    // OTLP allows fewer retries than our own format does.
    if (status >= 300 && !RETRYABLE.includes(status) && !result.tooLarge) {
      // Some gateways answer an expired token with 403.
      const isRenewable = status === 403 && typeof headerSource === 'function';
      const problem = `The collector refuses reports with ${status}.`;
      return { refused: true, unauthorized: result.unauthorized || isRenewable, problem };
    }
    if (result.retry || result.tooLarge) return result;
    batch.events.forEach(reduced.delivered);

    // A partial success says how many were rejected but not which, so only the number is right.
    const rejected = countRejected(answer.body);
    const sent = batch.events.map(({ id }) => id).filter((id) => !malformed.includes(id));
    return { refused: [...malformed, ...sent.slice(0, rejected)] };
  }

  return Object.assign(send, { destination: url });
}

/** Sends events as OpenTelemetry logs over OTLP/HTTP JSON, from a page or from the relay. */
export function otlpTransport(options: OtlpOptions): Transport {
  return unlessMisconfigured('otlpTransport', () => createTransport({ ...options }));
}
