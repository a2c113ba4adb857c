import type { Options, Transport } from '../model';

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
    await response.text().catch(String);
    return response;
  };
}
