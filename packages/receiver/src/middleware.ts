import type { IncomingMessage, ServerResponse } from 'node:http';
import { isLoopbackAddress } from '@firebreak/inbox';
import { toNodeListener, type Handler } from '@firebreak/server';

export type Middleware = (
  request: IncomingMessage & { originalUrl?: string },
  response: ServerResponse,
  next?: () => void,
) => void;

/**
 * Writes what only the socket knows into a header that the inbox refuses without a token. A dev
 * server may listen on every address, and nginx by default leaves no sign but HTTP/1.0.
 */
function noteIndirectRequest({ headers, httpVersion, socket }: IncomingMessage): void {
  if (!isLoopbackAddress(socket.remoteAddress ?? '')) headers.via ??= 'another machine';
  else if (httpVersion === '1.0') headers.via ??= 'HTTP/1.0';
}

/** A dev server's CORS has run by now, and is meant for the app's files. */
function withdrawCors(response: ServerResponse): void {
  for (const name of response.getHeaderNames()) {
    if (name.startsWith('access-control-')) response.removeHeader(name);
  }
}

/** For `node:http`, Connect and Vite. Paths that are not the handler's go to `next`, if there is one. */
export function toMiddleware(
  handler: Handler,
  placeOf: (pathname: string) => 'relay' | 'inbox' | undefined,
): Middleware {
  const listener = toNodeListener(handler);
  return (request, response, next) => {
    const [pathname = ''] = (request.originalUrl ?? request.url ?? '').split('?', 1);
    const place = placeOf(pathname);
    if (!place && next) return next();
    if (place !== 'relay') {
      noteIndirectRequest(request);
      withdrawCors(response);
    }
    void listener(request, response);
  };
}
