import { createWaitingRoom, type WaitingRoom } from './capture';
import { destinationOf, occurrences, type FlushResult } from './model';
import { CLAIM_SETTLE_MS, createOutbox, createStore, type Ledger } from './outbox';
import { createPreparer, type EventRules } from './prepare';
import { createSender } from './send';
import { createIdSequence, type ClientContext } from './support';

const POLL_MS = 1000;
/** A burst is prepared in slices of this length, so that it never makes a long task. */
const SLICE_MS = 10;
const FLUSH_TIMEOUT_MS = 5000;

/** Moves captures through the stages that follow, and decides when. */
export interface Pipeline {
  room: WaitingRoom;
  /** Asks for a turn at the next idle time. */
  schedule: () => void;
  /** From now on, takes a turn when the page hides or the network returns. */
  watch: () => void;
  flush: (timeoutMs?: number) => Promise<FlushResult>;
  stop: () => void;
}

export function createPipeline(
  context: ClientContext,
  rules: EventRules,
  ledger: Ledger,
): Pipeline {
  const { options, platform, sessionId, barrier, drop } = context;
  const { storage } = options;
  const destination = typeof storage === 'string' ? storage : destinationOf(options);
  const store = createStore(
    () => (storage !== false && destination ? platform.storage?.() : undefined),
    destination ?? '',
    sessionId,
  );
  const nextId = createIdSequence();
  const outbox = createOutbox(store, ledger, sessionId, nextId);
  const preparer = createPreparer(rules, outbox, drop, nextId);
  const room = createWaitingRoom(preparer, drop);
  const sender = createSender(context, outbox, ledger, turn);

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
    if (stopped || barrier.isLocked()) return;
    cancelTurn();
    barrier.lock(() => {
      const pageState = platform.pageState?.();
      const isGone = pageState === 'gone';
      const othersPending = outbox.review(isGone);
      const isDrained = room.drain(urgent || pageState ? Infinity : Date.now() + SLICE_MS);
      outbox.persist();
      if (!isDrained) timer = setTimeout(turn);
      else {
        preparer.forgetEndedRuns();
        sender.send(urgent);
        if (outbox.list().length || ledger.hasShed() || othersPending) {
          watch();
          timer = setTimeout(turn, POLL_MS);
          // In Node, waiting to retry is no reason to keep the process alive.
          (timer as { unref?: () => void }).unref?.();
        }
      }
      outbox.renewLease(isGone);
    });
  }

  function watch(): void {
    unwatch ??= platform.watch?.(() => turn(true));
  }

  async function sendAll(): Promise<void> {
    turn(true);
    if (outbox.list().some(({ state }) => state === 'claiming')) {
      await new Promise((resolve) => setTimeout(resolve, CLAIM_SETTLE_MS + 10));
      turn(true);
    }
    await sender.settled();
  }

  return {
    room,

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
      for (const { event } of [...room.list(), ...outbox.list()]) pending += occurrences(event);
      return { delivered: ledger.delivered, pending, dropped: ledger.dropped };
    },

    stop() {
      stopped = true;
      cancelTurn();
      unwatch?.();
      sender.abort();
      outbox.renewLease(true);
    },
  };
}
