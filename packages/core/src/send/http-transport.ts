import type { Options, Transport } from '../model';
import { toSendResult } from './send-result';

/** Nothing of a page, or of an answer that quotes one of our headers, which may be a key. */
function reasonIn(body: string, sent: Record<string, string> = {}): string {
  const isUnfit = ['<', ...Object.values(sent)].some((text) => body.includes(`${text}`.slice(-8)));
  return isUnfit ? '' : ` ${body.slice(0, 200)}`.trimEnd();
}

/** Posts wire format 1. A string body goes as `text/plain`, which needs no preflight. */
export function httpTransport({ endpoint = '', headers, credentials }: Options): Transport {
  /** The first for each status, since a problem is said once for each wording. */
  const reasons: Record<number, string> = {};
  return async (batch, sendOptions) => {
    const sent = typeof headers === 'function' ? await headers() : headers;
    const response = await fetch(endpoint, {
      ...sendOptions,
      method: 'POST',
      body: JSON.stringify(batch),
      headers: sent,
      credentials,
      // The default would send the page's query string to a same-origin endpoint.
      referrerPolicy: 'origin',
    });
    // Until its body is read, a request may hold its connection and its keepalive quota.
    const body = await response.text().catch(String);
    const { status } = response;
    const result = toSendResult({
      status,
      headers: response.headers,
      // Express calls a plain "OK" HTML too.
      redirected: response.redirected && body.includes('<'),
    });
    if (result.refused) {
      reasons[status] ??= reasonIn(body, sent);
      result.problem += reasons[status];
    }
    // Some gateways answer an expired token with 403.
    if (status === 403 && typeof headers === 'function') result.unauthorized = true;
    return result;
  };
}
