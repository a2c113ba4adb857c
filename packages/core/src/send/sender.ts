import { SDK, type SendResult } from '../model';
import type { Entry, Ledger, Outbox } from '../outbox';
import type { ClientContext } from '../support';
import { httpTransport } from './http-transport';
import { selects, toSendResult } from './send-result';

const MAX_BATCH_EVENTS = 100;
/** Under the 100 kB that body parsers commonly allow. */
const MAX_BATCH_CHARS = 96_000;
/** Keepalive's 64 KiB is shared with the page: leave it some, and go in parts so that some fit. */
const KEEPALIVE_CHARS = 48_000;
const KEEPALIVE_BATCH_CHARS = 16_000;
const TIMEOUT_MS = 12_000;
const MAX_BACKOFF_MS = 15_000;
const MAX_SERVER_WAIT_MS = 3600_000;
const SPACING_MS = 500;
/** After this many failures the cause may be one event, so batches shrink to get around it. */
const SUSPECT_FAILURES = 3;

export interface Sender {
  /** Resolves once no request is under way. */
  settled: () => Promise<void>;
  abort: () => void;
  /** Sends if something is due. `urgent` skips holds and backoff, but not the server's wait. */
  send: (urgent?: boolean) => void;
}

/** Removes from `ready` as many entries as fit, and always the first. */
function takeBatch(ready: Entry[], maxEvents: number, room: number): Entry[] {
  const fitting = ready.filter((entry) => (room -= entry.size) >= 0);
  return ready.splice(0, Math.min(fitting.length || 1, maxEvents));
}

/** `onSettled` is called after each request, with true if the next should follow at once. */
export function createSender(
  { options, platform, log }: ClientContext,
  outbox: Outbox,
  ledger: Ledger,
  onSettled: (resume: boolean) => void,
): Sender {
  const transport = options.transport ?? httpTransport(options);
  /** For each entry that a request carries, the state that the page was in when that began. */
  const underWay = new Map<Entry, 'visible' | 'hidden'>();
  const requests = new Map<AbortController, Promise<void>>();
  let maxEvents = MAX_BATCH_EVENTS;
  let keepaliveChars = 0;
  let failures = 0;
  let backoffUntil = 0;
  let lastSentAt = 0;

  /** Applies a result to its batch. True if the endpoint is taking requests. */
  function settle(batch: Entry[], { retry, refused, retryAfterMs, tooLarge }: SendResult): boolean {
    let failed = retry === true;
    for (const entry of batch) {
      const { id } = entry.event;
      underWay.delete(entry);
      if (tooLarge) {
        if (batch.length === 1) outbox.remove(id, 'too-large');
      } else if (selects(refused, id)) outbox.remove(id, 'refused');
      else if (selects(retry, id)) {
        failed = true;
        // To the back of the queue, so that it cannot hold up the others.
        outbox.moveToBack(id);
      } else outbox.remove(id);
    }

    failures = failed ? failures + 1 : 0;
    const backoffMs = Math.min(500 * 2 ** failures, MAX_BACKOFF_MS) * (1 - Math.random() / 2);
    backoffUntil = failed ? Date.now() + backoffMs : 0;
    if (retryAfterMs) outbox.blockUntil(Date.now() + Math.min(retryAfterMs, MAX_SERVER_WAIT_MS));
    maxEvents =
      tooLarge || failures > SUSPECT_FAILURES
        ? Math.ceil(batch.length / 2) || 1
        : Math.min(maxEvents * 2, MAX_BATCH_EVENTS);
    return !failed;
  }

  function post(batch: Entry[], keepalive: boolean, chars: number, hasMore: boolean): void {
    const controller = new AbortController();
    const { signal } = controller;
    const timer = setTimeout(() => controller.abort(), TIMEOUT_MS);
    const dropped = ledger.takeUnreported();
    const events = batch.map(({ event }) => event);
    lastSentAt = Date.now();
    if (keepalive) keepaliveChars += chars;

    // A transport may throw, return no promise or ignore the signal.
    const request = new Promise((resolve, reject) => {
      signal.addEventListener('abort', reject);
      const sent = transport(
        { version: 1, sentAt: lastSentAt, sdk: SDK, events, dropped },
        { signal, keepalive },
      );
      Promise.resolve(sent).then(resolve, reject);
    })
      .then(toSendResult)
      .catch((fault): SendResult => {
        log(fault);
        return { retry: true };
      })
      .then((result) => {
        clearTimeout(timer);
        requests.delete(controller);
        if (keepalive) keepaliveChars -= chars;
        const wasNotTaken = result.tooLarge || result.refused === true;
        // A tally that is turned down on its own would be turned down for ever.
        if (result.retry === true || (wasNotTaken && batch.length)) ledger.carry(dropped);
        onSettled(settle(batch, result) && (hasMore || !!result.tooLarge));
      })
      .catch(log);
    requests.set(controller, request);
  }

  function isDue(ready: Entry[], hidden: boolean): boolean {
    const now = Date.now();
    // The clock was put back.
    if (now < lastSentAt) lastSentAt = backoffUntil = 0;
    const hasDueEntry = ready.some(({ sendAt, state }) => state === 'sealed' || sendAt <= now);
    const isSpaced = now >= lastSentAt + SPACING_MS;
    return (
      now >= backoffUntil && (isSpaced ? hasDueEntry || ledger.hasShed() : hasDueEntry && hidden)
    );
  }

  function send(urgent?: boolean): void {
    const hidden = !!platform.pageState?.();
    // Leaving cancels an ordinary request, so its events go again with keepalive.
    const ready = outbox
      .list()
      .filter(
        (entry) =>
          entry.state !== 'claiming' &&
          (!underWay.has(entry) || (hidden && underWay.get(entry) === 'visible')),
      );
    if (!(urgent || isDue(ready, hidden)) || Date.now() < outbox.blockedUntil()) return;

    let keepalive: boolean;
    do {
      const batch = takeBatch(ready, maxEvents, hidden ? KEEPALIVE_BATCH_CHARS : MAX_BATCH_CHARS);
      let chars = 0;
      for (const entry of batch) {
        outbox.seal(entry.event.id);
        underWay.set(entry, hidden ? 'hidden' : 'visible');
        chars += entry.size;
      }
      keepalive = hidden && keepaliveChars + chars <= KEEPALIVE_CHARS;
      if (batch.length || ledger.hasShed()) post(batch, keepalive, chars, ready.length > 0);
    } while (keepalive && ready.length);
  }

  return {
    send,
    async settled() {
      while (requests.size) await Promise.all(requests.values());
    },
    abort: () => requests.forEach((_, controller) => controller.abort()),
  };
}
