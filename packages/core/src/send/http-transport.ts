import type { Options, Transport } from '../model';
import { toSendResult } from './send-result';

/** Posts wire format 1. A string body goes as `text/plain`, which needs no preflight. */
export function httpTransport({ endpoint = '', headers, credentials }: Options): Transport {
  return async (batch, sendOptions) => {
    const response = await fetch(endpoint, {
      ...sendOptions,
      method: 'POST',
      body: JSON.stringify(batch),
      headers: typeof headers === 'function' ? await headers() : headers,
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
    // Some gateways answer an expired token with 403.
    if (status === 403 && typeof headers === 'function') result.unauthorized = true;
    return result;
  };
}
