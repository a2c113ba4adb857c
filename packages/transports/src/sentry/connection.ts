import { parseRetryAfter, SDK, toSendResult, type SendOptions } from '@firebreak/core';
import { post, type Answer } from '../post';
import { createRefusals } from '../refusals';
import { parseHttpUrl } from '../url';
import { parseDsn } from './dsn';
import type { Item } from './items';
import { createRateLimits, limitsOnlyMetrics } from './rate-limits';

/** What became of an envelope. */
export type Outcome =
  | { kind: 'accepted' }
  /** `reason` is in Sentry's words. There is none for a 429, which Sentry counts itself. */
  | { kind: 'refused'; reason?: string; problem?: string }
  /** A 'fault' is a 500, which this one envelope may have caused. */
  | { kind: 'retry' | 'outage' | 'fault' | 'unauthorized'; waitMs?: number; problem?: string };

/** What a proxy answers while the backend restarts. */
const OUTAGES = [502, 503, 504];

function likelyFix(status: number, hasTunnel: boolean): string | undefined {
  if (status === 429) return "The project's quota or rate limit is used up.";
  if (status === 413) return 'Send less in `extra` and `contexts`.';
  if (status >= 500) return undefined;
  return hasTunnel
    ? 'Check the DSN and the tunnel.'
    : "Check the DSN's key and project, and the project's allowed domains.";
}

/** Only a server's `fetch` gives a code, such as ENOTFOUND. A page that is offline needs no warning. */
function unreachable(error: { cause?: { code?: string } } | undefined): Outcome {
  const code = error?.cause?.code;
  return {
    kind: 'retry',
    problem: code && `Sentry cannot be reached (${code}). Check the DSN's host.`,
  };
}

/** Posts envelopes to a DSN or a tunnel, and reads the answers by Sentry's rules. */
export function connect(dsn: string, tunnel: string | undefined) {
  const { envelopeUrl, publicDsn, key } = parseDsn(dsn);
  const tunnelUrl = tunnel && parseHttpUrl('tunnel', tunnel, '/api/tunnel').href;
  const url = tunnelUrl || `${envelopeUrl}&sentry_client=${SDK.name}%2F${SDK.version}`;
  const limits = createRateLimits();
  const describeRefusal = createRefusals('Sentry');

  function outcomeOf(answer: Answer, items: Item[]): Outcome {
    const { status, headers, body } = answer;
    const result = toSendResult(answer);
    if (status < 300)
      return result.retry ? { kind: 'retry', problem: result.problem } : { kind: 'accepted' };
    const hasMetric = items.some(({ type }) => type === 'trace_metric');
    if (status === 429 && hasMetric && limitsOnlyMetrics(answer)) return { kind: 'accepted' };

    // A rate limit shows that Sentry itself has decided.
    const mayPass = !headers.has('x-sentry-rate-limits');
    const waitMs = parseRetryAfter(headers.get('retry-after'));
    if (mayPass && OUTAGES.includes(status)) return { kind: 'outage', waitMs };
    const words = headers.get('x-sentry-error') ?? body;
    const problem = describeRefusal({
      status,
      words,
      secrets: [key],
      fix: likelyFix(status, !!tunnelUrl),
    });
    if (mayPass && (status >= 500 || status === 408)) return { kind: 'fault', waitMs, problem };
    // A tunnel is a route of the app, whose session may be about to be renewed.
    if (result.unauthorized && tunnelUrl && !headers.has('x-sentry-error')) {
      return { kind: 'unauthorized', problem };
    }
    return { kind: 'refused', reason: status === 429 ? undefined : 'send_error', problem };
  }

  async function sendEnvelope(items: Item[], options: SendOptions, id?: string): Promise<Outcome> {
    const header = {
      event_id: id,
      sent_at: new Date().toISOString(),
      sdk: SDK,
      dsn: tunnelUrl ? publicDsn : undefined,
    };
    const lines = [header, ...items.flatMap(({ payload, ...itemHeader }) => [itemHeader, payload])];
    const body = lines.map((line) => JSON.stringify(line)).join('\n');
    const answer = await post(url, { ...options, body }).catch(unreachable);
    if ('kind' in answer) return answer;

    limits.update(answer);
    return outcomeOf(answer, items);
  }

  // The SDK's version stays out of this, so that an upgrade finds the same outbox.
  const destination = tunnelUrl ? `${tunnelUrl}#${publicDsn}` : envelopeUrl;
  return { sendEnvelope, waitMs: limits.waitMs, destination };
}

export type Connection = ReturnType<typeof connect>;
