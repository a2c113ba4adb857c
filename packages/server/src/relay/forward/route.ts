import {
  selects,
  toSendResult,
  type Batch,
  type FirebreakEvent,
  type SendOptions,
  type SendResult,
} from '@firebreak/core';
import { inTime } from '../../deadline';
import type { Limits } from '../limits';
import { Slots } from '../slots';
import { Taken } from './taken';
import { TroubleLog } from './trouble-log';

/** How long a destination's token may take to be renewed, as in the client. */
const UNAUTHORIZED_MS = 60_000;

/**
 * A transport, or any function that stores a batch. Returning means taken and throwing means try
 * again; a `SendResult` or an HTTP response says the rest.
 */
export type Destination = (batch: Batch, options: SendOptions) => unknown;

/** Undefined when the destination is done with the batch. */
export type Delay = { askedMs?: number } | undefined;

/** Node's `fetch` says only "fetch failed", and keeps ECONNREFUSED and the like in its cause. */
function describeFailure(thrown: unknown): string {
  if (!(thrown instanceof Error)) return String(thrown);
  const code = (thrown.cause as { code?: unknown } | undefined)?.code;
  return typeof code === 'string' ? `${thrown.message} (${code})` : thrown.message;
}

/** The way to one destination. It has places of its own, so its troubles hold up no other. */
export class Route {
  readonly #name: string;
  readonly #send: Destination;
  readonly #timeoutMs: number;
  readonly #report: (error: Error) => void;
  readonly #troubles: TroubleLog;
  readonly #slots: Slots;
  readonly #taken = new Taken();
  /** The deliveries under way, by the ids in them. */
  readonly #underWay = new Map<string, Promise<Delay>>();
  #isHung = false;
  #pausedUntil = 0;
  #unauthorizedSince: number | undefined;

  constructor(send: Destination, index: number, limits: Limits, report: (error: Error) => void) {
    const url = (send as { destination?: string }).destination?.split(/[?#]/)[0];
    // Some collectors take their key in the path.
    this.#name = url?.replace(/(?<=[^/]\/)[^/]{20,}/g, '…') || `forward[${index}]`;
    this.#send = send;
    this.#timeoutMs = limits.timeoutMs;
    this.#report = report;
    this.#troubles = new TroubleLog(this.#name, report);
    this.#slots = new Slots(limits.maxConcurrent, limits.timeoutMs * 2);
  }

  /** Offers it nothing for this long, for when the senders cannot be told to wait. */
  pause(waitMs: number): void {
    this.#pausedUntil = Math.max(this.#pausedUntil, Date.now() + waitMs);
  }

  /** Never rejects. */
  async deliver(received: Batch): Promise<Delay> {
    // A page that is being left sends again what it is still waiting on.
    const copy = received.events.map(({ id }) => this.#underWay.get(id)).find(Boolean);
    if (copy && !this.#isBusy()) {
      const delay = await this.#slots.occupy(() => this.#awaitCopy(copy, received));
      if (delay) return delay;
    }

    const batch = this.#taken.withoutRepeats(received);
    if (batch.events.length === 0 && !batch.dropped) return undefined;
    const pauseMs = this.#pausedUntil - Date.now();
    if (pauseMs > 0) return { askedMs: pauseMs };
    if (this.#isBusy() || batch.events.some(({ id }) => this.#underWay.has(id))) return {};

    const delivery = this.#slots.occupy(() => this.#attempt(batch, received));
    for (const { id } of batch.events) this.#underWay.set(id, delivery);
    return delivery;
  }

  /** One batch at a time finds out whether a hung destination is back. The rest do not wait. */
  #isBusy(): boolean {
    return this.#slots.isFull(this.#isHung ? 1 : undefined);
  }

  async #awaitCopy(copy: Promise<Delay>, { events }: Batch): Promise<Delay> {
    try {
      return await inTime('A copy', this.#timeoutMs, () => copy);
    } catch {
      // On workerd a delivery never ends if its request was cancelled.
      for (const { id } of events) if (this.#underWay.get(id) === copy) this.#underWay.delete(id);
      return {};
    }
  }

  async #attempt(batch: Batch, received: Batch): Promise<Delay> {
    const onDone = (event: FirebreakEvent): void => this.#taken.add(event, received);
    let wasLate = false;
    try {
      const delay = await inTime('Its answer', this.#timeoutMs, (signal) => {
        signal.addEventListener('abort', () => (wasLate = true));
        return this.#offer(batch, signal, onDone);
      });
      // The repeats now stand for the larger drop counts too.
      if (!delay && batch !== received) received.events.forEach(onDone);
      return delay;
    } catch (cause) {
      const message = `${this.#name} failed, so the sender will try again: ${describeFailure(cause)}`;
      this.#report(new Error(message, { cause }));
      return {};
    } finally {
      this.#isHung = wasLate;
      for (const { id } of batch.events) this.#underWay.delete(id);
    }
  }

  #interpret(answer: unknown): SendResult {
    const result = toSendResult(answer);
    this.#unauthorizedSince = result.unauthorized
      ? (this.#unauthorizedSince ?? Date.now())
      : undefined;
    if (this.#unauthorizedSince === undefined) return result;
    const mayRecover = Date.now() - this.#unauthorizedSince < UNAUTHORIZED_MS;
    return { retry: mayRecover, refused: !mayRecover, problem: result.problem };
  }

  async #offer(
    batch: Batch,
    signal: AbortSignal,
    onDone: (event: FirebreakEvent) => void,
  ): Promise<Delay> {
    const { events } = batch;
    const result = this.#interpret(await this.#send(batch, { signal, keepalive: false }));
    if (result.tooLarge && events.length > 1) {
      const half = Math.ceil(events.length / 2);
      const first = { ...batch, events: events.slice(0, half) };
      const second = { ...batch, events: events.slice(half), dropped: undefined };
      return (await this.#offer(first, signal, onDone)) ?? this.#offer(second, signal, onDone);
    }

    const refused = events.filter(({ id }) => result.tooLarge || selects(result.refused, id));
    if (refused.length > 0) this.#troubles.refused(refused.length, result.problem);
    const done = events.filter(({ id }) => !selects(result.retry, id));
    done.forEach(onDone);
    if (done.length === events.length && result.retry !== true) {
      this.#troubles.delivered();
      return undefined;
    }
    this.#troubles.delayed(result.problem);
    return { askedMs: result.retryAfterMs };
  }
}
