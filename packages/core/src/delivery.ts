import type { FlushResult, Options } from './contract';
import type { Guard, Log } from './guard';
import { CLAIM_SETTLE_MS, createHandover } from './handover';
import { httpTransport } from './http-transport';
import { createIdSequence } from './ids';
import { createIntake, type Intake } from './intake';
import { occurrences, type Ledger } from './ledger';
import { destinationOf } from './options';
import { createOutbox } from './outbox';
import type { Platform } from './platform';
import { createSender } from './sender';
import { createSteps } from './steps';
import { createStore } from './store';

const POLL_MS = 1000;
/** A burst is prepared in slices of this length, so that it never makes a long task. */
const SLICE_MS = 10;
const FLUSH_TIMEOUT_MS = 5000;

/** Moves events on from the intake to the outbox to the endpoint, and decides when. */
export interface Delivery {
  intake: Intake;
  /** Asks for a turn at the next idle time. */
  schedule: () => void;
  /** From now on, takes a turn when the page hides or the network returns. */
  watch: () => void;
  flush: (timeoutMs?: number) => Promise<FlushResult>;
  stop: () => void;
}

export function createDelivery(
  options: Options,
  platform: Platform,
  ledger: Ledger,
  guard: Guard,
  log: Log,
  clientId: string,
): Delivery {
  const { storage, transport } = options;
  const destination = typeof storage === 'string' ? storage : destinationOf(options);
  const store = createStore(
    () => (storage !== false && destination ? platform.storage?.() : undefined),
    destination ?? '',
    clientId,
  );
  const nextId = createIdSequence();
  const outbox = createOutbox(store, ledger, nextId);
  const handover = createHandover(store, outbox, ledger, clientId);
  const steps = createSteps(options, platform, ledger, guard);
  const intake = createIntake(outbox, ledger, steps, nextId);
  const isHidden = (): boolean => !!platform.pageState?.();
  const sender = createSender(
    outbox,
    ledger,
    transport ?? httpTransport(options),
    log,
    isHidden,
    turn,
  );

  let stopped = false;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let cancelDeferred: (() => void) | undefined;
  let unwatch: (() => void) | undefined;

  function cancelTurn(): void {
    clearTimeout(timer);
    cancelDeferred?.();
    cancelDeferred = undefined;
  }

  /** Stores, takes over and sends, then comes back for as long as anything is pending. */
  function turn(urgent?: boolean): void {
    if (stopped || guard.isLocked()) return;
    cancelTurn();
    guard.lock(() => {
      const isGone = platform.pageState?.() === 'gone';
      const othersPending = handover.review(isGone);
      intake.drain(urgent || isHidden() ? Infinity : Date.now() + SLICE_MS);
      outbox.persist();
      if (intake.waiting.size) timer = setTimeout(turn);
      else {
        sender.send(urgent);
        if (outbox.entries.size || ledger.hasShed() || othersPending) {
          watch();
          timer = setTimeout(turn, POLL_MS);
          // In Node, waiting to retry is no reason to keep the process alive.
          (timer as { unref?: () => void }).unref?.();
        }
      }
      handover.renewLease(isGone);
    });
  }

  function watch(): void {
    unwatch ??= platform.watch?.(() => turn(true));
  }

  async function sendAll(): Promise<void> {
    turn(true);
    if ([...outbox.entries.values()].some(({ claimedAt }) => claimedAt)) {
      await new Promise((resolve) => setTimeout(resolve, CLAIM_SETTLE_MS + 10));
      turn(true);
    }
    while (sender.requests.size) await Promise.all(sender.requests.values());
  }

  return {
    intake,

    watch,

    schedule() {
      cancelDeferred ??= platform.defer(() => turn(platform.pageState?.() === 'gone'));
    },

    async flush(timeoutMs = FLUSH_TIMEOUT_MS) {
      await new Promise((resolve) => {
        const deadline = setTimeout(resolve, Math.min(timeoutMs, 2 ** 30));
        void sendAll().then(() => resolve(clearTimeout(deadline)));
      });
      let pending = 0;
      for (const { event } of [...intake.waiting.values(), ...outbox.entries.values()]) {
        pending += occurrences(event);
      }
      return { delivered: ledger.delivered, pending, dropped: ledger.dropped };
    },

    stop() {
      stopped = true;
      cancelTurn();
      unwatch?.();
      for (const controller of sender.requests.keys()) controller.abort();
      handover.renewLease(true);
    },
  };
}
