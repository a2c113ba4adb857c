import { parseRetryAfter } from '@firebreak/core';
import { inTime } from '../deadline';
import { toPayload, type Message } from './message';

const TIMEOUT_MS = 10_000;

/** Undefined when the message was taken. */
export type PostFailure = { cause: string; isFinal: boolean; waitMs?: number } | undefined;

export interface MessagePoster {
  /** Makes one attempt, and never rejects. */
  post: (message: Message) => Promise<PostFailure>;
  /** What to call the hook in a log. The rest of its URL is its secret. */
  origin: string;
}

function parseHookUrl(text: unknown): URL {
  const url = typeof text === 'string' && URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol)) return url;
  throw new TypeError(
    "The webhook's url must be an http(s) URL, such as https://hooks.slack.com/services/…",
  );
}

/** `fetch` refuses a URL with credentials, and would quote them in its error. */
function takeCredentials(url: URL): Record<string, string> {
  if (!url.username && !url.password) return {};
  const bytes = `${url.username}:${url.password}`.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  url.username = url.password = '';
  return { authorization: `Basic ${btoa(bytes)}` };
}

function failureOf({ ok, status, headers }: Response): PostFailure {
  if (ok) return undefined;
  const isFinal = status !== 408 && status !== 429 && status < 500;
  const waitMs = parseRetryAfter(headers.get('retry-after'));
  return { cause: `it answered ${status}`, isFinal, waitMs };
}

/** Throws if the URL is of no use. */
export function createMessagePoster(given: string): MessagePoster {
  const url = parseHookUrl(given);
  const headers = { 'content-type': 'application/json', ...takeCredentials(url) };

  async function attempt(message: Message, signal: AbortSignal): Promise<PostFailure> {
    const body = JSON.stringify(toPayload(message));
    // A redirect would turn the POST into a GET, whose 200 would pass for a delivery.
    const response = await fetch(url, {
      method: 'POST',
      headers,
      body,
      signal,
      redirect: 'manual',
    });
    await response.body?.cancel().catch(() => undefined);
    return failureOf(response);
  }

  return {
    origin: url.origin,
    post: (message) =>
      inTime('its answer', TIMEOUT_MS, (signal) => attempt(message, signal)).catch(
        (error: Error & { cause?: { code?: string } }) => {
          // Some runtimes quote the URL.
          const cause = (error.cause?.code ?? error.message).replaceAll(url.href, url.origin);
          return { cause, isFinal: false };
        },
      ),
  };
}
