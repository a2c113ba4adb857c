import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { urlHost, type ServeOptions } from './options';

/** Requests in progress get this long to finish. A sender that is cut off tries again. */
const STOP_TIMEOUT_MS = 5000;
/** Longer than proxies keep an idle connection, or one would now and then reuse it as it closes. */
const KEEP_ALIVE_MS = 75_000;

/** Resolves with an address at which this machine reaches the server. */
export async function listen(server: Server, { port, host }: ServeOptions): Promise<string> {
  server.keepAliveTimeout = KEEP_ALIVE_MS;
  await once(server.listen(port, host), 'listening').catch((cause: NodeJS.ErrnoException) => {
    const message =
      cause.code === 'EADDRINUSE'
        ? `port ${port} is in use. Choose another with --port, or --port 0 for any free one`
        : `cannot listen on --host ${host} --port ${port}: ${cause.message}`;
    throw new Error(message, { cause });
  });
  const reachable = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : urlHost(host);
  return `http://${reachable}:${(server.address() as AddressInfo).port}`;
}

/** Takes no new connections, and closes each of the others once its request is answered. */
export async function stop(server: Server): Promise<void> {
  const closingIdle = setInterval(() => server.closeIdleConnections(), 50);
  const deadline = setTimeout(() => server.closeAllConnections(), STOP_TIMEOUT_MS);
  await once(server.close(), 'close');
  clearInterval(closingIdle);
  clearTimeout(deadline);
}
