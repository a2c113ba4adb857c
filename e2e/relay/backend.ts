import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { parseEnvelope } from '@sentry/core';
import { onTestFinished } from 'vitest';

/** Listens on loopback until the end of the test, and returns the address. */
export async function listen(listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** Stands in for Sentry, a collector and a bucket of `files`, on an origin of its own. */
export async function startBackend(files: Record<string, string> = {}) {
  const requests = [];
  const state = { down: false };
  const url = await listen(async (request, response) => {
    const body = await text(request);
    if (state.down) {
      return response.destroy();
    }
    const { method, headers } = request;
    requests.push({ method, headers, body, path: request.url.split('?')[0] });
    response
      .writeHead(200, { 'access-control-allow-origin': '*', 'access-control-allow-headers': '*' })
      .end(files[request.url] ?? '{}');
  });
  const bodiesAt = (path) =>
    requests.filter((it) => it.method === 'POST' && it.path === path).map(({ body }) => body);
  const sentryItems = (wanted): any[] =>
    bodiesAt('/api/7/envelope/')
      .flatMap((body) => parseEnvelope(body)[1] as any[])
      .filter(([{ type }]) => type === wanted)
      .map(([, payload]) => payload);

  return Object.assign(state, {
    url,
    dsn: `${url.replace('//', '//key@')}/7`,
    requests,
    bodiesAt,
    events: (): any[] => bodiesAt('/events').flatMap((body) => JSON.parse(body).events),
    sentryEvents: () => sentryItems('event'),
    sentrySessions: () => sentryItems('session'),
    logRecords: () =>
      bodiesAt('/v1/logs')
        .flatMap((body) => JSON.parse(body).resourceLogs)
        .flatMap(({ scopeLogs }) => scopeLogs[0].logRecords),
  });
}
