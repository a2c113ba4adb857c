import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { parseEnvelope } from '@sentry/core';

/** Answers a request other than an envelope, with JSON. */
export type Api = (request: {
  method: string;
  path: string;
  body: Buffer;
  type: string;
}) => unknown;

/** A loopback server that takes Sentry's envelopes. */
export async function startMockSentry(api?: Api) {
  const events = new Map<string, any>();
  const server = createServer(async (request, response) => {
    const body = await buffer(request).catch(() => undefined);
    if (!body) return;
    const path = request.url!.split('?')[0];
    let answer: unknown = {};
    if (path.endsWith('/envelope/')) {
      for (const [{ type }, item] of parseEnvelope(body)[1] as any[]) {
        const event = item instanceof Uint8Array ? JSON.parse(Buffer.from(item).toString()) : item;
        if (type === 'event') events.set(event.event_id, event);
      }
    } else {
      const type = request.headers['content-type'] ?? '';
      answer = await api?.({ method: request.method!, path, body, type });
    }
    const headers = { 'content-type': 'application/json', 'access-control-allow-origin': '*' };
    response.writeHead(answer ? 200 : 404, headers).end(JSON.stringify(answer ?? {}));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  let taken = 0;

  return {
    url: `http://${host}`,
    dsn: `http://key@${host}/1`,
    /** The events since the last `reset`, once per id. */
    events: (): any[] => [...events.values()].slice(taken),
    reset: () => void (taken = events.size),
    async close() {
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
}

export type MockSentry = Awaited<ReturnType<typeof startMockSentry>>;

/** The thrown error of a Sentry event. A component stack goes before it, as a cause. */
export const thrownOf = (event) => event.exception.values.at(-1);

/** Such as "Basket app/Basket.tsx:7". */
export function throwSiteOf(event): string {
  const frame = thrownOf(event).stacktrace?.frames.at(-1);
  return `${frame?.function} ${frame?.filename}:${frame?.lineno}`;
}
