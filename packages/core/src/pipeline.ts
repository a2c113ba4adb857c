import { createWaitingRoom, type WaitingRoom } from './capture';
import { occurrences, storageNameOf, type Channel, type FlushResult } from './model';
import { CLAIM_SETTLE_MS, createOutbox, createStore, type Ledger } from './outbox';
import { createPreparer, type EventRules } from './prepare';
import { createSender } from './send';
import { createIdSequence, type ClientContext } from './support';

const POLL_MS = 1000;
const HELD_POLL_MS = 250;
/** A burst is prepared in slices of this length, so that it never makes a long task. */
const SLICE_MS = 10;
const FLUSH_TIMEOUT_MS = 5000;
/** A much longer delay overflows, and the timer fires at once. */
const LONGEST_TIMER_MS = 2 ** 30;

/** Moves captures through the stages that follow, and decides when. */
export interface Pipeline {
  room: WaitingRoom;
  /** Stores, takes over and sends, then comes back for as long as anything is pending. */
  turn: () => void;
  /** Asks for a turn at the next idle time, after a capture. */
  schedule: () => void;
  setConsent: (granted: boolean) => void;
  flush: (timeoutMs?: number) => Promise<FlushResult>;
  stop: () => void;
}

export function createPipeline(
  context: ClientContext,
  rules: EventRules,
  ledger: Ledger,
): Pipeline {
  const { options, consent, platform, sessionId, barrier, drop } = context;
  const nextId = createIdSequence();
  const outbox = createOutbox(createStore(context), ledger, sessionId, nextId);
  const preparer = createPreparer(rules, outbox, drop, nextId);
  const room = createWaitingRoom(context, preparer);
  const sender = createSender(context, outbox, ledger, turn);

  let stopped = options.enabled === false;
  /** That of the latest capture, so that a transport that captures on every call cannot loop. */
  let depth = 1;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let cancelDeferred: (() => void) | undefined;
  let unwatch: (() => void) | undefined;
  /** Carries one message: that consent was withdrawn. */
  let otherTabs: Channel | undefined;

  function openChannel(): void {
    otherTabs ??= platform.channel?.(`firebreak:${storageNameOf(options)}`, erase);
  }

  /** A message would push this page out of the back/forward cache, so none is awaited in vain. */
  function closeChannel(): void {
    otherTabs?.close();
    otherTabs = undefined;
  }

  function erase(): void {
    consent.isGranted = false;
    closeChannel();
    sender.abort();
    room.erase();
    outbox.erase();
  }

  function cancelTurn(): void {
    clearTimeout(timer);
    cancelDeferred?.();
    cancelDeferred = undefined;
  }

  function turnAfter(delayMs: number): void {
    timer = setTimeout(turn, delayMs);
    // In Node, waiting to retry is no reason to keep the process alive.
    (timer as { unref?: () => void }).unref?.();
  }

  function awaitNextTurn(othersPending: boolean): void {
    const hasPending = outbox.list().length > 0 || ledger.hasShed() || othersPending;
    if (consent.isGranted || hasPending) openChannel();
    if (room.list().length) return turnAfter(HELD_POLL_MS);
    preparer.forgetEndedRuns();
    if (consent.isGranted && hasPending) turnAfter(POLL_MS);
  }

  function turn(urgent?: boolean, isFlush?: boolean): void {
    if (stopped || barrier.depth) return;
    barrier.runAt(depth, () => {
      cancelTurn();
      watch();
      const pageState = platform.pageState?.();
      const isGone = pageState === 'gone';
      const othersPending = outbox.review(isGone);
      const deadline = urgent || pageState ? Infinity : Date.now() + SLICE_MS;
      const isLastChance = isFlush || (urgent && !!pageState);
      const isInTime = room.drain(deadline, isLastChance);
      outbox.persist();
      if (isInTime) {
        if (consent.isGranted) sender.send(urgent);
        awaitNextTurn(othersPending);
      } else timer = setTimeout(turn);
      outbox.renewLease(isGone);
    });
  }

  /** From now on, takes a turn when the page hides or the network returns. */
  function watch(): void {
    unwatch ??= platform.watch?.(() => turn(true));
  }

  function schedule(): void {
    depth = barrier.depth || 1;
    watch();
    cancelDeferred ??= platform.defer(() => turn(platform.pageState?.() === 'gone'));
  }

  async function sendAll(): Promise<void> {
    turn(true, true);
    if (outbox.list().some(({ state }) => state === 'claiming')) {
      await new Promise((resolve) => setTimeout(resolve, CLAIM_SETTLE_MS + 10));
      turn(true);
    }
    await sender.settled();
  }

  return {
    room,
    turn,
    schedule,

    setConsent(granted) {
      if (granted) {
        consent.isGranted = true;
        outbox.persistAll();
        if (!stopped) schedule();
      } else {
        openChannel();
        otherTabs?.postMessage(0);
        erase();
      }
    },

    async flush(timeoutMs = FLUSH_TIMEOUT_MS) {
      await new Promise<void>((resolve) => {
        const deadline = setTimeout(resolve, Math.min(timeoutMs, LONGEST_TIMER_MS));
        void sendAll().then(() => {
          clearTimeout(deadline);
          resolve();
        });
      });
      let pending = 0;
      for (const { event } of [...room.list(), ...outbox.list()]) pending += occurrences(event);
      return { delivered: ledger.delivered, pending, dropped: ledger.dropped };
    },

    stop() {
      stopped = true;
      cancelTurn();
      unwatch?.();
      closeChannel();
      sender.abort();
      outbox.renewLease(true);
    },
  };
}
