import { inTime } from '../deadline';
import { guardLogger } from '../warnings';
import type { Message } from './message';
import { createMessagePoster, type PostFailure } from './post';

const MINUTE_MS = 60_000;
/** With the backoff, this lasts about a quarter of an hour. */
const MAX_ATTEMPTS = 10;
const MAX_WAIT_MS = 5 * MINUTE_MS;
/** A 404 may also be a deploy of your own receiver, so a hook that is gone is tried this seldom. */
const GONE_MS = 60 * MINUTE_MS;
const TITLES_IN_SUMMARY = 10;

export interface MessageSenderOptions {
  url: string;
  /** Past this, messages are folded into one summary at the end of the minute. Default: 10. */
  maxPerMinute?: number;
  /** Hears of a hook that fails. Default: the console. */
  onError?: (error: Error) => void;
}

export interface MessageSender {
  /** Returns at once, and never throws. */
  send: (message: Message) => void;
  /** Waits for the messages that are under way. Never rejects. */
  settle: (timeoutMs?: number) => Promise<void>;
  /** Also sends the summary of those held back, as before the process ends. */
  flush: (timeoutMs?: number) => Promise<void>;
  origin: string;
}

/** Unlike a request under way, a wait does not keep the process alive. */
function later(action: () => void, delayMs: number): NodeJS.Timeout {
  const timer = setTimeout(action, delayMs);
  timer.unref?.();
  return timer;
}

function summarize(count: number, titles: string[]): Message {
  const rest = count - titles.length;
  return {
    kind: 'summary',
    heading: `${count} more ${count === 1 ? 'alert was' : 'alerts were'} held back`,
    lines: rest > 0 ? [...titles, `and ${rest} more`] : titles,
    data: { count },
  };
}

/**
 * Posts messages to a chat or any other webhook. Each goes by itself, with no shared queue, since
 * on workerd a queue would stop for good when the request that was running it ended.
 */
export function createMessageSender(options: MessageSenderOptions): MessageSender {
  const { url, maxPerMinute = 10 } = options;
  if (!(maxPerMinute >= 1)) throw new TypeError("The webhook's maxPerMinute must be at least 1");
  const { post, origin } = createMessagePoster(url);
  const report = guardLogger(options.onError);
  const underWay = new Set<Promise<void>>();
  let minute = { endsAt: 0, sent: 0 };
  let held: { count: number; titles: string[]; timer: NodeJS.Timeout } | undefined;

  let goneUntil = 0;
  /** What has been said since the hook last took a message. */
  const told = new Set<string>();

  function tellOnce({ cause, status }: NonNullable<PostFailure>, outcome: string): void {
    const kind = `${status ?? cause} ${outcome}`;
    if (told.has(kind)) return;
    told.add(kind);
    report(new Error(`The webhook at ${origin} did not take an alert: ${cause}. ${outcome}`));
  }

  async function deliver(message: Message): Promise<void> {
    for (let attempt = 1; Date.now() >= goneUntil; attempt++) {
      const failure = await post(message);
      if (!failure) return told.clear();
      if (failure.isGone) {
        goneUntil = Date.now() + GONE_MS;
        return tellOnce(
          failure,
          'Gave up. It seems to have been removed, so alerts have stopped. Set a new URL',
        );
      }
      if (failure.isFinal || attempt === MAX_ATTEMPTS) return tellOnce(failure, 'Gave up');
      if (attempt === 1) tellOnce(failure, 'Trying again');
      const backoffMs = 1000 * 2 ** attempt * (1 - Math.random() / 2);
      const waitMs = Math.min(Math.max(failure.waitMs ?? 0, backoffMs), MAX_WAIT_MS);
      await new Promise<void>((resolve) => later(resolve, waitMs));
    }
  }

  function start(message: Message): void {
    const delivery = deliver(message).finally(() => underWay.delete(delivery));
    underWay.add(delivery);
  }

  function sendSummary(): void {
    if (!held) return;
    clearTimeout(held.timer);
    start(summarize(held.count, held.titles));
    held = undefined;
  }

  function send(message: Message): void {
    const now = Date.now();
    if (now >= minute.endsAt) {
      sendSummary();
      minute = { endsAt: now + MINUTE_MS, sent: 0 };
    }
    if (minute.sent++ < maxPerMinute) return start(message);
    held ??= { count: 0, titles: [], timer: later(sendSummary, minute.endsAt - now) };
    if (held.count++ < TITLES_IN_SUMMARY) held.titles.push(message.lines[0] ?? message.heading);
  }

  async function settle(timeoutMs = 5000): Promise<void> {
    await inTime('Waiting', timeoutMs, () => Promise.all(underWay)).catch(() => undefined);
  }

  function flush(timeoutMs?: number): Promise<void> {
    sendSummary();
    return settle(timeoutMs);
  }

  return { send, settle, flush, origin };
}
