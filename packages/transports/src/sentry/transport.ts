import {
  SDK,
  type Batch,
  type FirebreakEvent,
  type SendOptions,
  type SendResult,
  type Transport,
} from '@firebreak/core';
import { unlessMisconfigured } from '../misconfigured';
import { post } from '../post';
import { parseHttpUrl } from '../url';
import { createDiscards } from './client-report';
import { parseDsn } from './dsn';
import { toItem, type Category, type Item } from './items';
import { createRateLimits } from './rate-limits';

const PARALLEL_REQUESTS = 4;
/** A page that is going away gets no second round. */
const PARALLEL_REQUESTS_ON_EXIT = 14;
const MAX_REMEMBERED_IDS = 1000;

export interface SentryOptions {
  /** The project's DSN, from Sentry, GlitchTip or Bugsink. */
  dsn: string;
  /** A URL of your own that passes envelopes on, for pages whose users block Sentry. */
  tunnel?: string;
}

type Outcome = 'accepted' | 'refused' | 'retry';

function createTransport({ dsn, tunnel }: SentryOptions): Transport {
  const { envelopeUrl, publicDsn } = parseDsn(dsn);
  const tunnelUrl = tunnel && parseHttpUrl('tunnel', tunnel, '/api/tunnel').href;
  const url = tunnelUrl || `${envelopeUrl}&sentry_client=${SDK.name}%2F${SDK.version}`;
  const limits = createRateLimits();
  const discards = createDiscards();
  /** Accepted from batches that were cut short. A sender that timed out sends those in full again. */
  const accepted = new Set<string>();

  async function sendEnvelope(item: Item, options: SendOptions, id?: string): Promise<Response> {
    const header = {
      event_id: id,
      sent_at: new Date().toISOString(),
      sdk: SDK,
      dsn: tunnelUrl ? publicDsn : undefined,
    };
    const lines = [header, { type: item.type }, item.payload].map((line) => JSON.stringify(line));
    const response = await post(url, { ...options, body: lines.join('\n') });
    limits.update(response);
    // An unread body holds on to its connection, and to its share of the keepalive quota.
    await response.text().catch(() => '');
    return response;
  }

  async function sendEvent(
    event: FirebreakEvent,
    batch: Batch,
    options: SendOptions,
  ): Promise<Outcome> {
    const category = event.type as Category;
    const refuse = (reason?: string): Outcome => {
      discards.addRefusal(category, event.type === 'error' ? event.count : 1, reason);
      return 'refused';
    };
    let item: Item | undefined;
    try {
      item = toItem(event, batch);
    } catch {
      // `beforeSend` can leave an event in any shape, and it must not hold up the rest.
      return refuse('internal_sdk_error');
    }
    if (!item || accepted.has(event.id)) return 'accepted';
    if (limits.waitMs(category) > 0) return refuse('ratelimit_backoff');

    const response = await sendEnvelope(item, options, event.id).catch(() => undefined);
    if (!response) return 'retry';
    if (!response.ok) return refuse(response.status === 429 ? undefined : 'send_error');
    if (accepted.size >= MAX_REMEMBERED_IDS) accepted.clear();
    accepted.add(event.id);
    return 'accepted';
  }

  async function send(batch: Batch, options: SendOptions): Promise<SendResult> {
    const waiting = [...batch.events];
    const ids: Record<Outcome, string[]> = { accepted: [], refused: [], retry: [] };
    const work = async (): Promise<void> => {
      for (let event = waiting.shift(); event; event = waiting.shift()) {
        // After one network failure the rest can wait for the retry too.
        const outcome = ids.retry.length > 0 ? 'retry' : await sendEvent(event, batch, options);
        ids[outcome].push(event.id);
      }
    };
    const length = options?.keepalive ? PARALLEL_REQUESTS_ON_EXIT : PARALLEL_REQUESTS;
    await Promise.all(Array.from({ length }, work));

    const { retry, refused } = ids;
    // With `true` the sender keeps its drop counts as well as the events.
    if (retry.length > 0 && retry.length === batch.events.length) return { retry: true };
    discards.addDropped(batch.dropped);
    if (retry.length === 0) {
      if (limits.waitMs() === 0) await discards.flush((item) => sendEnvelope(item, options));
      if (!options?.signal.aborted) for (const id of ids.accepted) accepted.delete(id);
    }
    return { retry, refused, retryAfterMs: limits.waitMs('error') || undefined };
  }

  // The SDK's version stays out of this, so that an upgrade finds the same outbox.
  const destination = tunnelUrl ? `${tunnelUrl}#${publicDsn}` : envelopeUrl;
  return Object.assign(send, { destination });
}

/** Sends events to Sentry, GlitchTip or Bugsink, from a page or from the relay. */
export function sentryTransport(options: SentryOptions): Transport {
  return unlessMisconfigured('sentryTransport', () => createTransport({ ...options }));
}
