import { parseRetryAfter, SDK, toSendResult, type SendOptions } from '@firebreak/core';
import { post } from '../post';
import { parseHttpUrl } from '../url';
import { parseDsn } from './dsn';
import type { Item } from './items';
import { isOutage } from './outages';
import { createRateLimits } from './rate-limits';

/** What became of an envelope. */
export type Outcome =
  | { kind: 'accepted' }
  /** `reason` is in Sentry's words. There is none for a 429, which Sentry counts itself. */
  | { kind: 'refused'; reason?: string }
  | { kind: 'retry' | 'outage' | 'unauthorized'; waitMs?: number; problem?: string };

/** Posts envelopes to a DSN or a tunnel, and reads the answers by Sentry's rules. */
export function connect(dsn: string, tunnel: string | undefined) {
  const { envelopeUrl, publicDsn } = parseDsn(dsn);
  const tunnelUrl = tunnel && parseHttpUrl('tunnel', tunnel, '/api/tunnel').href;
  const url = tunnelUrl || `${envelopeUrl}&sentry_client=${SDK.name}%2F${SDK.version}`;
  const limits = createRateLimits();

  async function sendEnvelope(items: Item[], options: SendOptions, id?: string): Promise<Outcome> {
    const header = {
      event_id: id,
      sent_at: new Date().toISOString(),
      sdk: SDK,
      dsn: tunnelUrl ? publicDsn : undefined,
    };
    const lines = [header, ...items.flatMap(({ payload, ...itemHeader }) => [itemHeader, payload])];
    const body = lines.map((line) => JSON.stringify(line)).join('\n');
    const answer = await post(url, { ...options, body }).catch(() => undefined);
    if (!answer) return { kind: 'retry' };

    limits.update(answer);
    const { status, headers } = answer;
    const { retry, unauthorized, problem } = toSendResult(answer);
    if (status < 300) return retry ? { kind: 'retry', problem } : { kind: 'accepted' };
    if (isOutage(answer)) {
      return { kind: 'outage', waitMs: parseRetryAfter(headers.get('retry-after')) };
    }
    // A tunnel is a route of the app, whose session may be about to be renewed.
    if (unauthorized && tunnelUrl && !headers.has('x-sentry-error')) {
      return { kind: 'unauthorized', problem };
    }
    return { kind: 'refused', reason: status === 429 ? undefined : 'send_error' };
  }

  // The SDK's version stays out of this, so that an upgrade finds the same outbox.
  const destination = tunnelUrl ? `${tunnelUrl}#${publicDsn}` : envelopeUrl;
  return { sendEnvelope, waitMs: limits.waitMs, destination };
}

export type Connection = ReturnType<typeof connect>;
