import {
  attempt,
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
import { createRefusals } from '../refusals';
import { createRetryBudget, TRIES_AFTER_FAULT } from '../retry-budget';
import { chooseEncoding } from './encoding';
import { parseLogsUrl } from './logs-url';
import { toLogsRequest } from './request';

const RETRYABLE = [429, 502, 503, 504];
/** OTLP forbids retrying these, but a collector that is short of memory or of its store gives them. */
const FAULTS = [408, 500];

export interface OtlpOptions {
  /** The collector's logs URL. A bare address gets `/v1/logs`. */
  url: string;
  /** A function is called for each request. */
  headers?: Options['headers'];
  /** The `service.name` of the resource. Default: 'unknown_service:browser'. */
  serviceName?: string;
  /** Default: 'json'. A page loads the code for 'protobuf' as a chunk of its own. */
  encoding?: 'json' | 'protobuf';
}

function likelyFix(status: number, encoding: OtlpOptions['encoding']): string | undefined {
  if (status === 401 || status === 403) return 'Check the key in its headers.';
  if (status === 404 || status === 405) return 'Check its url, which most often ends in /v1/logs.';
  const mayNeedProtobuf = encoding !== 'protobuf' && (status === 400 || status === 415);
  return mayNeedProtobuf
    ? "If it takes only protobuf, set encoding: 'protobuf', or --otlp-protobuf."
    : undefined;
}

/** The platform's own error would quote the value, which may be a key. */
function toHeaders(given: Record<string, string> | undefined): Headers {
  const headers = attempt(() => new Headers(given));
  if (!headers) throw new TypeError('headers has a name or a value that HTTP does not allow');
  return headers;
}

function createTransport(options: OtlpOptions): Transport {
  const { headers: headerSource, serviceName = 'unknown_service:browser' } = options;
  const url = parseLogsUrl(options.url);
  const getEncoding = chooseEncoding(options.encoding);
  const reduced = createReducedMemory();
  const describeRefusal = createRefusals('The collector');
  const mayTryAgain = createRetryBudget(TRIES_AFTER_FAULT);

  function afterFault({ events }: Batch): SendResult {
    const refused = events.map(({ id }) => id).filter((id) => !mayTryAgain(id));
    if (refused.length === events.length) return { refused: true };
    if (refused.length === 0) return { retry: true };
    return { refused, retry: events.map(({ id }) => id).filter((id) => !refused.includes(id)) };
  }

  async function send(batch: Batch, sendOptions: SendOptions): Promise<SendResult> {
    const { request, malformed } = toLogsRequest(batch, serviceName, reduced.counted);
    if (request.resourceLogs.length === 0) return { refused: malformed };
    // Awaiting only a promise lets the request start before a closing page is gone.
    const loading = getEncoding();
    const encoding = loading instanceof Promise ? await loading : loading;
    const given = typeof headerSource === 'function' ? headerSource() : headerSource;
    const headers = toHeaders(given instanceof Promise ? await given : given);
    const secrets = [...headers.values(), ...new URL(url).searchParams.values()];
    headers.set('content-type', encoding.contentType);

    const answer = await post(url, { ...sendOptions, headers, body: encoding.encode(request) });
    const { status } = answer;
    const result = toSendResult(answer);
    if (status >= 300 && !RETRYABLE.includes(status) && !result.tooLarge) {
      const fix = likelyFix(status, options.encoding);
      const problem = describeRefusal({
        status,
        words: encoding.readRefusal(answer),
        secrets,
        fix,
      });
      if (FAULTS.includes(status)) return { ...afterFault(batch), problem };
      // Some gateways answer an expired token with 403.
      const isRenewable = status === 403 && typeof headerSource === 'function';
      return { refused: true, unauthorized: result.unauthorized || isRenewable, problem };
    }
    if (result.retry || result.tooLarge) return result;
    batch.events.forEach(reduced.delivered);

    // A partial success says how many were rejected but not which, so only the number is right.
    const { rejected = 0, reason = '' } = attempt(() => encoding.readReceipt(answer)) ?? {};
    if (rejected <= 0) return { refused: malformed };
    const sent = batch.events.map(({ id }) => id).filter((id) => !malformed.includes(id));
    const problem = describeRefusal({
      status,
      words: reason,
      secrets,
      fix: 'It rejected some of the records.',
    });
    return { refused: [...malformed, ...sent.slice(0, rejected)], problem };
  }

  return Object.assign(send, { destination: url });
}

/** Sends events as OpenTelemetry logs over OTLP/HTTP, from a page or from the relay. */
export function otlpTransport(options: OtlpOptions): Transport {
  return unlessMisconfigured('otlpTransport', () => createTransport({ ...options }));
}
