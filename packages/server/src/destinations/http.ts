import {
  attempt,
  backendWords,
  toSendResult,
  type Options,
  type SendResult,
  type Transport,
} from '@firebreak/core';
import { answerText } from './answer-text';
import { post } from './post';
import { describeFetchError, parseSecretUrl } from './secret-url';

export interface HttpDestinationOptions {
  /** A route of your API that takes a `POST` of JSON. */
  url: string;
  /** Such as `authorization`. A function is called for each request. */
  headers?: Options['headers'];
}

const BAD_URL =
  "httpDestination's url must be an http(s) URL, such as https://api.example.com/errors";

/** The platform's own error would quote the value, which may be a key. */
function toHeaders(...sources: (Record<string, string> | undefined)[]): Headers {
  const headers = new Headers();
  for (const [name, value] of sources.flatMap((source) => Object.entries({ ...source }))) {
    const isValid = typeof value === 'string' && attempt(() => (headers.set(name, value), true));
    if (!isValid) {
      const which = /^[\w-]+$/.test(name) ? `The header ${name}` : 'A header';
      throw new TypeError(`${which} of httpDestination is unset, or is not valid in HTTP`);
    }
  }
  return headers;
}

function likelyFix(status: number): string {
  if (status < 400) return ' Give httpDestination the final URL, and exempt it from any login.';
  if (status === 401 || status === 403)
    return ' Check the key in its headers, and exempt the route from CSRF checks.';
  if (status === 404 || status === 405) return ' Check its URL, and that the route takes POST.';
  if (status === 413) return " Raise the route's limit on the size of a body.";
  return status < 500 && status !== 408 && status !== 429
    ? ' The body is wire format 1, as in firebreak/schema.json.'
    : '';
}

/** A destination that posts mapped, grouped batches, in wire format 1, to an API in any language. */
export function httpDestination({
  url: address,
  headers: source,
}: HttpDestinationOptions): Transport {
  const { url, headers: credentials, secrets } = parseSecretUrl(address, BAD_URL);
  if (typeof source !== 'function') toHeaders(source);
  /** The first words for each status stand for the rest, which may differ only by a request id. */
  const problems = new Map<number, string>();

  const send: Transport = async (batch, { signal }): Promise<SendResult> => {
    const given = typeof source === 'function' ? await source() : source;
    const headers = toHeaders({ 'content-type': 'application/json' }, credentials, given);
    // The relay has corrected the events' times to its own clock.
    const json = JSON.stringify({ ...batch, sentAt: Date.now() });
    const response = await post(url, { headers, body: json, signal }).catch((error: Error) => {
      throw new Error(describeFetchError(error, url));
    });
    const { ok, status } = response;
    const body = await answerText(response);
    if (ok) return {};

    const words = backendWords(body, [...secrets, ...Object.values({ ...given })]);
    if (!problems.has(status)) {
      problems.set(status, `It answered ${status}${words && `: "${words}"`}.${likelyFix(status)}`);
    }
    const result = status < 400 ? { retry: true } : toSendResult(response);
    // Some gateways answer an expired token with 403.
    const unauthorized = status === 401 || (status === 403 && typeof source === 'function');
    return { ...result, unauthorized, problem: problems.get(status) };
  };

  // The path may hold a key.
  return Object.assign(send, { destination: url.origin });
}
