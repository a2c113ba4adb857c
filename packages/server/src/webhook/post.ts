import { backendWords, parseRetryAfter } from '@firebreak/core';
import { inTime } from '../deadline';
import { answerText } from '../destinations/answer-text';
import { describeFetchError, parseSecretUrl } from '../destinations/secret-url';
import { toPayload, type Message } from './message';

const TIMEOUT_MS = 10_000;
const BAD_URL =
  "The webhook's url must be an http(s) URL, such as https://hooks.slack.com/services/…";
/** What Slack and Discord answer for a hook that was removed, or whose channel was archived. */
const GONE = [404, 410];

/** Undefined when the message was taken. */
export type PostFailure =
  | { cause: string; isFinal: boolean; status?: number; waitMs?: number; isGone?: boolean }
  | undefined;

export interface MessagePoster {
  /** Makes one attempt, and never rejects. */
  post: (message: Message) => Promise<PostFailure>;
  /** What to call the hook in a log. The rest of its URL is its secret. */
  origin: string;
}

function failureOf({ status, headers }: Response, words: string): PostFailure {
  const isFinal = status !== 408 && status !== 429 && status < 500;
  const waitMs = parseRetryAfter(headers.get('retry-after'));
  const cause = `it answered ${status}${words && ` ("${words}")`}`;
  return { cause, status, isFinal, waitMs, isGone: GONE.includes(status) };
}

/** Throws if the URL is of no use. */
export function createMessagePoster(given: string): MessagePoster {
  const { url, headers: credentials, secrets } = parseSecretUrl(given, BAD_URL);
  const headers = { 'content-type': 'application/json', ...credentials };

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
    if (!response.ok) return failureOf(response, backendWords(await answerText(response), secrets));
    await response.body?.cancel().catch(() => undefined);
  }

  return {
    origin: url.origin,
    post: (message) =>
      inTime('its answer', TIMEOUT_MS, (signal) => attempt(message, signal)).catch(
        (error: Error) => ({
          cause: describeFetchError(error, url),
          isFinal: false,
        }),
      ),
  };
}
