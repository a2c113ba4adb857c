import { isLoopback } from '@firebreak/inbox';
import { createHandler, type Destination, type Handler } from '@firebreak/server';
import type { Shared } from './inbox';
import type { ReceiverOptions } from './options';

const LOOPBACK_ORIGIN = /^https?:\/\/(([\w-]+\.)*localhost|127(\.\d{1,3}){3}|\[::1\])(:\d+)?$/;

/** The relay, open to pages on localhost and on the listed origins. */
export function createRelay(
  { origins = [], token, relay }: ReceiverOptions,
  { symbolicator, log, metrics, onError }: Shared,
  destinations: Destination[],
): Handler {
  const countEvents: Destination = ({ events }) => {
    for (const { type } of events) metrics.count('events_total', { type });
  };
  const handler = createHandler({
    ...relay,
    ...{ symbolicator, onError },
    forward: [...destinations, countEvents],
    origins: [LOOPBACK_ORIGIN, ...origins],
    onWarning: ({ message, code }) => log.warn(message, code),
  });

  /** A site that points its own name at 127.0.0.1 would pass for the relay's own origin. */
  function isExpectedHost(hostname: string): boolean {
    const isListed = (origin: string): boolean =>
      origin === '*' || (URL.canParse(origin) && new URL(origin).hostname === hostname);
    // An address is no name that anyone could point elsewhere: it is how a phone reaches a dev server.
    const isAddress = /^(\d+\.){3}\d+$|^\[/.test(hostname);
    return Boolean(token) || isAddress || isLoopback(hostname) || origins.some(isListed);
  }

  function refuse(hostname: string): Response {
    const error = `The host ${hostname} is not allowed`;
    onError(new Error(error));
    return Response.json({ error }, { status: 403 });
  }

  return async (request) => {
    const { hostname } = new URL(request.url);
    const response = isExpectedHost(hostname) ? await handler(request) : refuse(hostname);
    metrics.count('requests_total', { status: response.status });
    return response;
  };
}
