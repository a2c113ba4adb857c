import { SDK, type SendResult } from '../model';
import type { Entry, Ledger, Outbox } from '../outbox';
import type { ClientContext } from '../support';
import { httpTransport } from './http-transport';
import { createPacing } from './pacing';
import { selects, toSendResult } from './send-result';

/** Under the 100 kB that body parsers commonly allow. */
const MAX_BATCH_BYTES = 96_000;
/** Keepalive's 64 KiB is shared with the page: leave it some, and go in parts so that some fit. */
const KEEPALIVE_BYTES = 48_000;
const KEEPALIVE_BATCH_BYTES = 16_000;
/** A small request outlives a visible page too, so that leaving need not send it again. */
const VISIBLE_KEEPALIVE_BYTES = 24_000;
const TIMEOUT_MS = 12_000;
const MAX_SERVER_WAIT_MS = 3600_000;
/** Time for the app to refresh its token. */
const UNAUTHORIZED_MS = 60_000;

export interface Sender {
  /** Resolves once no request is under way. */
  settled: () => Promise<void>;
  abort: () => void;
  /** Sends if something is due. `urgent` skips holds and backoff, but not the server's wait. */
  send: (urgent?: boolean) => void;
}

/**
 * Leaving cancels a 'cancellable' request, so its events go again when the page hides. A 'plain' one
 * is the best that a hidden page could do. 'unanswered' ended with the page, and may have arrived.
 */
type Flight = 'keepalive' | 'cancellable' | 'plain' | 'unanswered';

/** Removes from `ready` as many entries as fit, and always the first. */
function takeBatch(ready: Entry[], batchLength: number, room: number): Entry[] {
  let length = 0;
  for (const { size } of ready) {
    room -= size;
    if (length && (room < 0 || length === batchLength)) break;
    length++;
  }
  return ready.splice(0, length);
}

/** `onSettled` is called after each request, with true if the next should follow at once. */
export function createSender(
  { options, platform, log, warnOnce }: ClientContext,
  outbox: Outbox,
  ledger: Ledger,
  onSettled: (resume: boolean) => void,
): Sender {
  const transport = options.transport ?? httpTransport(options);
  const pacing = createPacing();
  const requests = new Map<AbortController, Promise<void>>();
  const flights = new WeakMap<Entry, Flight>();
  const unauthorizedSince = new WeakMap<Entry, number>();
  let keepaliveBytes = 0;
  /** By the last answer before the page was left, since leaving fails every request. */
  let isEndpointUp = true;

  function mayYetBeAuthorized(entry: Entry): boolean {
    const since = unauthorizedSince.get(entry) ?? Date.now();
    unauthorizedSince.set(entry, since);
    return Date.now() - since < UNAUTHORIZED_MS;
  }

  /** Applies a result to its batch. True if the endpoint is taking requests. */
  function settle(batch: Entry[], result: SendResult): boolean {
    const { retry, refused, retryAfterMs, tooLarge, unauthorized, problem } = result;
    const isGone = platform.pageState?.() === 'gone';
    let failed = retry === true;
    for (const entry of batch) {
      const { id } = entry.event;
      const mayHaveArrived = isGone && flights.get(entry) === 'keepalive';
      flights.delete(entry);
      const isRefused = unauthorized ? !mayYetBeAuthorized(entry) : selects(refused, id);
      if (tooLarge) {
        if (batch.length === 1) outbox.remove(id, 'too-large');
      } else if (isRefused) outbox.remove(id, 'refused');
      else if (unauthorized || selects(retry, id)) {
        failed = true;
        if (mayHaveArrived) flights.set(entry, 'unanswered');
        // So that it cannot hold up the others.
        outbox.moveToBack(id);
      } else outbox.remove(id);
    }
    if (problem && !(unauthorized && failed)) warnOnce(problem);
    if (retryAfterMs) outbox.blockUntil(Date.now() + Math.min(retryAfterMs, MAX_SERVER_WAIT_MS));
    if (!isGone) isEndpointUp = !failed;
    pacing.noteAnswer(batch.length, failed, tooLarge);
    return !failed;
  }

  /** `quota` is what the request takes of the keepalive bytes, or undefined for a plain one. */
  function post(batch: Entry[], quota: number | undefined, hasMore: boolean): void {
    const controller = new AbortController();
    const { signal } = controller;
    const timer = setTimeout(() => controller.abort(), TIMEOUT_MS);
    const dropped = ledger.takeUnreported();
    const events = batch.map(({ event }) => event);
    pacing.noteRequest();
    keepaliveBytes += quota ?? 0;

    // A transport may throw, return no promise or ignore the signal.
    const request = new Promise((resolve, reject) => {
      signal.addEventListener('abort', reject);
      const sent = transport(
        { version: 1, sentAt: Date.now(), sdk: SDK, events, dropped },
        { signal, keepalive: quota !== undefined },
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
        keepaliveBytes -= quota ?? 0;
        const wasNotTaken = result.tooLarge || result.refused === true;
        // A tally that is turned down on its own would be turned down for ever.
        if (result.retry === true || (wasNotTaken && batch.length)) ledger.carry(dropped);
        const isTaking = settle(batch, result);
        onSettled(isTaking && (hasMore || !!result.tooLarge));
      })
      .catch(log);
    requests.set(controller, request);
  }

  function sendReady(urgent: boolean | undefined, pageState: string | undefined): void {
    const hidden = !!pageState;
    const ready = outbox.list().filter((entry) => {
      const flight = flights.get(entry);
      if (flight === 'unanswered') return pageState !== 'gone';
      return flight ? hidden && flight === 'cancellable' : entry.state !== 'claiming';
    });
    const hasDueEntry = ready.some(
      ({ sendAt, state }) => state === 'sealed' || sendAt <= Date.now(),
    );
    const isDue = (hasDueEntry || ledger.hasShed()) && pacing.isDue(hidden && hasDueEntry);
    if (!(urgent || isDue) || Date.now() < outbox.blockedUntil()) return;

    // A failure may mean that the page has used up the quota, which looks like any other.
    const mayKeepAlive = (hidden && urgent) || !pacing.failures;
    const limit = hidden ? KEEPALIVE_BYTES : VISIBLE_KEEPALIVE_BYTES;
    let keepalive: boolean;
    do {
      const batch = takeBatch(
        ready,
        pacing.batchLength,
        hidden ? KEEPALIVE_BATCH_BYTES : MAX_BATCH_BYTES,
      );
      const bytes = batch.reduce((sum, { size }) => sum + size, 0);
      keepalive = mayKeepAlive && keepaliveBytes + bytes <= limit;
      const withoutKeepalive = hidden ? 'plain' : 'cancellable';
      for (const entry of batch) {
        outbox.seal(entry.event.id);
        flights.set(entry, keepalive ? 'keepalive' : withoutKeepalive);
      }
      if (batch.length || ledger.hasShed())
        post(batch, keepalive ? bytes : undefined, ready.length > 0);
    } while (hidden && keepalive && ready.length);
  }

  /** A backend that doesn't know our ids would count these twice, which is worse than a rare gap. */
  function trustLastStatistics(): void {
    for (const entry of outbox.list()) {
      const { id, type } = entry.event;
      const isStatistic = type === 'vital' || type === 'session';
      const flight = flights.get(entry);
      if (isStatistic && (flight === 'keepalive' || flight === 'unanswered')) outbox.remove(id);
    }
  }

  return {
    send(urgent) {
      const pageState = platform.pageState?.();
      sendReady(urgent, pageState);
      if (pageState === 'gone' && isEndpointUp && !platform.isOffline?.()) trustLastStatistics();
    },
    async settled() {
      while (requests.size) await Promise.all(requests.values());
    },
    abort: () => requests.forEach((_, controller) => controller.abort()),
  };
}
