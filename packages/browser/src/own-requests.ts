import { attempt, type Client, type PluginHost, type Transport } from '@firebreak/core';

/** An HTTP client takes a few promise steps to start its request. */
const START_SLACK_MS = 5;

let sendStart = 0;
let sendEnd = 0;

/**
 * Adapts a transport that doesn't say where it posts. An app has one default client, so its outbox
 * can have a fixed name, and its requests can be told by when they start.
 */
export function asDefaultTransport(transport: Transport): Transport {
  const timed: Transport = (batch, options) => {
    sendStart = performance.now();
    const result = transport(batch, options);
    sendEnd = performance.now() + START_SLACK_MS;
    return result;
  };
  timed.destination = 'default';
  return timed;
}

const withoutQuery = (url: string): string | undefined =>
  attempt(() => new URL(url, location.href).href.split(/[?#]/)[0]);

export function isOwnRequest(client: Client, url: string, startTime: number): boolean {
  const { destination = '' } = client as PluginHost;
  return (
    withoutQuery(url) === withoutQuery(destination) ||
    (startTime >= sendStart && startTime < sendEnd)
  );
}
