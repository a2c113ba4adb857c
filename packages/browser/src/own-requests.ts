import {
  attempt,
  destinationOf,
  type Client,
  type PluginClient,
  type Transport,
} from '@firebreak/core';

/** An HTTP client takes a few promise steps to start its request. */
const START_SLACK_MS = 5;

/** A transport that notes when it last started a request. */
interface TimedTransport extends Transport {
  startedFrom?: number;
  startedUntil?: number;
}

/**
 * Adapts a transport that doesn't say where it posts. An app has one default client, so its outbox
 * can have a fixed name, and its requests can be told by when they start.
 */
export function asDefaultTransport(transport: Transport): Transport {
  const timed: TimedTransport = (batch, options) => {
    timed.startedFrom = performance.now();
    const result = transport(batch, options);
    timed.startedUntil = performance.now() + START_SLACK_MS;
    return result;
  };
  timed.destination = 'default';
  return timed;
}

const withoutQuery = (url = ''): string | undefined =>
  attempt(() => new URL(url, location.href).href.split(/[?#]/)[0]);

export function isOwnRequest(client: Client, url: string, startTime: number): boolean {
  const { options } = client as PluginClient;
  const { startedFrom = 0, startedUntil = 0 } = (options.transport ?? {}) as TimedTransport;
  return (
    withoutQuery(url) === withoutQuery(destinationOf(options)) ||
    (startTime >= startedFrom && startTime < startedUntil)
  );
}
