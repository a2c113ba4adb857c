import type { Batch, FirebreakEvent, SendOptions, SendResult, Transport } from '@firebreak/core';
import { unlessMisconfigured } from '../misconfigured';
import { createRetryBudget, TRIES_AFTER_FAULT } from '../retry-budget';
import { createDiscards } from './client-report';
import { connect, type Outcome } from './connection';
import type { Category } from './items';
import { createPacker, type Parcel } from './parcels';

const PARALLEL_REQUESTS = 4;
/** A page that is going away gets no second round. */
const PARALLEL_REQUESTS_ON_EXIT = 14;
/** At the client's pace of retries, about twenty minutes. */
const TRIES_IN_OUTAGE = 100;

export interface SentryOptions {
  /** The project's DSN, from Sentry, GlitchTip or Bugsink. */
  dsn: string;
  /** A URL of your own that passes envelopes on, for pages whose users block Sentry. */
  tunnel?: string;
  /** Also sends each error's count as the metric `firebreak.count`, which Sentry can sum. */
  metrics?: boolean;
  /** Behind the relay, makes each of Firebreak's groups one issue, in place of the backend's own grouping. */
  groupIdAsFingerprint?: boolean;
}

type Setback = Exclude<Outcome, { kind: 'accepted' | 'refused' }>;

const isSetback = (outcome: Outcome): outcome is Setback =>
  !['accepted', 'refused', 'fault'].includes(outcome.kind);

/** After a setback the remaining parcels are not tried, and share its outcome. */
async function sendAll(parcels: Parcel[], options: SendOptions) {
  const outcomes = new Map<FirebreakEvent, Outcome>();
  let setback: Setback | undefined;
  async function work(): Promise<void> {
    for (let parcel = parcels.shift(); parcel; parcel = parcels.shift()) {
      const outcome =
        setback ??
        // `beforeSend` can leave an event in any shape, and it must not hold up the rest.
        (await parcel
          .send(options)
          .catch((): Outcome => ({ kind: 'refused', reason: 'internal_sdk_error' })));
      if (isSetback(outcome)) setback = outcome;
      for (const event of parcel.events) outcomes.set(event, outcome);
    }
  }
  const length = options?.keepalive ? PARALLEL_REQUESTS_ON_EXIT : PARALLEL_REQUESTS;
  await Promise.all(Array.from({ length }, work));
  return { outcomes, setback };
}

const problemOf = (outcome: Outcome): string | undefined =>
  outcome.kind === 'accepted' ? undefined : outcome.problem;

function createTransport({ dsn, tunnel, ...format }: SentryOptions): Transport {
  const connection = connect(dsn, tunnel);
  const { sendEnvelope, waitMs, destination } = connection;
  const pack = createPacker(connection, format);
  const discards = createDiscards();
  const mayTryAgain = {
    outage: createRetryBudget(TRIES_IN_OUTAGE),
    fault: createRetryBudget(TRIES_AFTER_FAULT),
  };

  function sort(outcomes: Map<FirebreakEvent, Outcome>) {
    const [retry, refused]: [string[], string[]] = [[], []];
    for (const [event, outcome] of outcomes) {
      const { kind } = outcome;
      const isGivenUp = (kind === 'outage' || kind === 'fault') && !mayTryAgain[kind](event.id);
      if (kind === 'refused' || isGivenUp) {
        const quantity = event.type === 'error' ? event.count : 1;
        const reason = kind === 'refused' ? outcome.reason : 'send_error';
        discards.addRefusal(event.type as Category, quantity, reason);
        refused.push(event.id);
      } else if (kind !== 'accepted') retry.push(event.id);
    }
    return { retry, refused };
  }

  async function send(batch: Batch, options: SendOptions): Promise<SendResult> {
    const { outcomes, setback } = await sendAll(pack(batch), options);
    const { retry, refused } = sort(outcomes);
    const problem = setback?.problem ?? [...outcomes.values()].map(problemOf).find(Boolean);
    if (setback?.kind === 'unauthorized') return { refused: true, unauthorized: true, problem };
    // With `true` the sender keeps its drop counts as well as the events.
    if (retry.length > 0 && retry.length === batch.events.length) {
      return { retry: true, retryAfterMs: setback?.waitMs, problem };
    }
    discards.addDropped(batch.dropped);
    if (!setback && waitMs() === 0) await discards.flush((item) => sendEnvelope([item], options));
    return { retry, refused, retryAfterMs: waitMs('error') || setback?.waitMs, problem };
  }

  return Object.assign(send, { destination });
}

/** Sends events to Sentry, GlitchTip or Bugsink, from a page or from the relay. */
export function sentryTransport(options: SentryOptions): Transport {
  return unlessMisconfigured('sentryTransport', () => createTransport({ ...options }));
}
