import { isLoopback } from '@firebreak/inbox';
import { createHandler, type Destination, type Handler } from '@firebreak/server';
import type { ReceiverOptions } from './options';

const LOOPBACK_ORIGIN = /^https?:\/\/(([\w-]+\.)*localhost|127(\.\d{1,3}){3}|\[::1\])(:\d+)?$/;

/** The relay, open to pages on localhost and on the listed origins. */
export function createRelay(
  { maps, origins = [], token, relay }: ReceiverOptions,
  forward: Destination[],
  warn: (message: string) => void,
): Handler {
  const handler = createHandler({
    ...relay,
    maps,
    forward,
    origins: [LOOPBACK_ORIGIN, ...origins],
    onError: ({ message }) => warn(message),
  });

  /** A site that points its own name at 127.0.0.1 would pass for the relay's own origin. */
  function isExpectedHost(hostname: string): boolean {
    const isListed = (origin: string): boolean =>
      origin === '*' || (URL.canParse(origin) && new URL(origin).hostname === hostname);
    // An address is no name that anyone could point elsewhere: it is how a phone reaches a dev server.
    const isAddress = /^(\d+\.){3}\d+$|^\[/.test(hostname);
    return Boolean(token) || isAddress || isLoopback(hostname) || origins.some(isListed);
  }

  return async (request, ...rest) => {
    const { hostname } = new URL(request.url);
    if (isExpectedHost(hostname)) return handler(request, ...rest);
    const error = `The host ${hostname} is not allowed`;
    warn(error);
    return Response.json({ error }, { status: 403 });
  };
}
