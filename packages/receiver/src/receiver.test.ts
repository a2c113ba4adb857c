import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, it, onTestFinished, vi } from 'vitest';
import { connectTo } from '../../inbox/src/fixtures/store';
import {
  cartMap,
  errorEvent,
  fullErrorEvent,
  sessionEvent,
} from '../../server/src/fixtures/batches';
import { openTestReceiver } from './fixtures/receiver';

const token = 'a-token-of-enough-length';
const withToken = { headers: { authorization: `Bearer ${token}` } };

it('shares a server with an app, under paths of its own and with maps from a loader', async () => {
  const { receiver, post, printed } = await openTestReceiver({
    endpoint: '/api/errors',
    inboxPath: '/__firebreak/',
    maps: () => JSON.stringify(cartMap),
  });
  const server = createServer((request, response) =>
    receiver.middleware(request, response, () => response.end('the app')),
  ).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const { port } = server.address();
  const get = async (path) => (await fetch(`http://127.0.0.1:${port}${path}`)).text();

  await post([errorEvent()], '/api/errors');
  expect(printed.join()).toContain('src/cart.ts:2:3');
  expect(JSON.parse(await get('/__firebreak/api/groups'))).toMatchObject({
    total: 1,
    endpoint: '/api/errors',
  });
  for (const path of ['/', '/api/groups', '/__firebreaker', '/healthz'])
    expect(await get(path)).toBe('the app');

  // What nginx sends when it is given nothing but proxy_pass.
  const socket = connect(port, '127.0.0.1');
  socket.write(`GET /__firebreak/api/groups HTTP/1.0\r\nHost: 127.0.0.1:${port}\r\n\r\n`);
  expect(await text(socket)).toMatch(/^HTTP\/1.1 403[^]*through a proxy/);
});

it('shows a dev server that listens on every address to no other machine', async () => {
  const { receiver } = await openTestReceiver();
  const server = createServer((request, response) => {
    Object.defineProperty(request.socket, 'remoteAddress', { value: '192.168.1.9' });
    receiver.middleware(request, response);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  expect((await fetch(`http://127.0.0.1:${server.address().port}/api/groups`)).status).toBe(403);
});

it('prints without a database, and refuses to take events for nobody', async () => {
  const { receiver, post, printed, call } = await openTestReceiver({ db: undefined });
  expect((await post([errorEvent()])).status).toBe(200);
  expect([receiver.whyNoInbox, printed.length, (await call('/healthz')).status]).toEqual([
    'off',
    1,
    200,
  ]);
  await expect(openTestReceiver({ db: undefined, print: false })).rejects.toThrow('nowhere');
});

it('stores a batch while a forward target hangs', async () => {
  const hanging = {};
  const { post, call } = await openTestReceiver({
    forward: [() => new Promise((resolve) => (hanging.resolve = resolve))],
  });
  const answer = post([errorEvent()]);
  await vi.waitFor(
    async () => expect((await (await call('/api/groups')).json()).total).toBe(1),
    5000,
  );
  hanging.resolve();
  expect((await answer).status).toBe(200);
});

it('forwards and answers while the database is locked, and says so at /healthz', async () => {
  const forwarded = [];
  const { db, post, call, warnings } = await openTestReceiver({
    token,
    forward: [(it) => void forwarded.push(it)],
  });
  const other = connectTo(db);
  other.exec('BEGIN IMMEDIATE');
  const event = errorEvent();
  const refusal = await post([event]);
  expect([refusal.status, refusal.headers.has('retry-after'), forwarded.length]).toEqual([
    503,
    true,
    1,
  ]);
  expect(warnings.join()).toContain('locked by another program');
  expect((await call('/api/groups', withToken)).status).toBe(200);
  const health = await call('/healthz');
  expect([health.status, await health.text()]).toEqual([503, expect.stringContaining('locked')]);
  expect(await (await call('/metrics', withToken)).text()).toContain('firebreak_inbox_up 0');

  other.exec('COMMIT');
  expect(await (await call('/healthz')).text()).toBe('ok\n');
  expect([(await post([event])).status, forwarded.length]).toEqual([200, 1]);
  expect((await (await call('/api/groups', withToken)).json()).total).toBe(1);
});

it("counts in Prometheus's format, behind the token", async () => {
  const { post, call } = await openTestReceiver({ token, retention: { events: 1 } });
  await post([fullErrorEvent(), fullErrorEvent(), sessionEvent()]);
  await post([{ type: 'error' }]);
  expect((await call('/metrics')).status).toBe(401);

  const lines = (await (await call('/metrics', withToken)).text()).split('\n');
  expect(lines.pop()).toBe('');
  for (const line of lines)
    expect(line).toMatch(
      /^(# HELP \w+ .+|# TYPE \w+ (counter|gauge)|\w+(\{\w+="\w+"(,\w+="\w+")*\})? [\d.]+)$/,
    );
  expect(lines).toEqual(
    expect.arrayContaining([
      'firebreak_requests_total{status="200"} 1',
      'firebreak_requests_total{status="400"} 1',
      'firebreak_events_total{type="error"} 2',
      'firebreak_evicted_total{type="error",bound="events"} 1',
      'firebreak_stored_events{type="error"} 1',
      'firebreak_errors{status="open"} 1',
      'firebreak_missing_maps 2',
      'firebreak_problems_total 1',
      'firebreak_inbox_up 1',
    ]),
  );
});
