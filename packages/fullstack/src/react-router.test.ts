import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { twinOf } from '@firebreak/report';
import { createRequestHandler } from 'react-router';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { createHandlers } from './react-router';

beforeEach(() => void vi.spyOn(console, 'error').mockImplementation(() => {}));
afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
});

function collecting(options = {}) {
  const events: any[] = [];
  const handlers = createHandlers({ forward: (batch) => events.push(...batch.events), ...options });
  return { events, ...handlers };
}

const at = (path: string, init = {}) => ({
  request: new Request(`https://shop.test${path}`, init),
});

test.each([
  ['/orders/7.data?_routes=order&code=hunter2', '/orders/7?code='],
  ['/_root.data', '/'],
  ['/orders/_.data', '/orders/'],
  ['/orders/a_.data', '/orders/a_'],
])('an error in %s belongs to the page %s', async (path, page) => {
  const { events, handleError } = collecting();
  await handleError(new Error('No lines'), at(path));
  expect(events).toMatchObject([{ url: `https://shop.test${page}`, handled: false }]);
  expect(twinOf(events[0])?.side).toBe('server');
});

test('one request leaves nothing on the report of another', async () => {
  const { events, handleError, captureServerException } = collecting({ client: { release: '2' } });
  const traceId = 'ab'.repeat(16);
  const headers = { traceparent: `00-${traceId}-00f067aa0ba902b7-01`, cookie: 'id=hunter2' };
  const [, id] = await Promise.all([
    handleError(new Error('First'), at('/one', { method: 'POST', headers })),
    captureServerException(new Error('Second'), { tags: { job: 'mail' } }),
  ]);
  expect(events).toMatchObject([
    { traceId, release: '2', tags: { method: 'POST' } },
    { id, handled: true, release: '2' },
  ]);
  expect(events[1].tags).toEqual({ job: 'mail', side: 'server' });
  expect([events[1].url, events[1].traceId]).toEqual([undefined, undefined]);
  expect(JSON.stringify(events)).not.toContain('hunter2');
});

test("the router's own 404 and an aborted request are not reported", async () => {
  const { events, handleError } = collecting();
  const calls: Promise<void>[] = [];
  const module = {
    handleError: (...args) => calls.push(handleError(...args)),
    default: () => new Response(),
  };
  const root = { id: 'root', path: '', module: {} };
  const build: any = {
    entry: { module },
    routes: { root },
    assets: { routes: {} },
    future: {},
    prerender: [],
    ssr: true,
    routeDiscovery: {},
  };
  await createRequestHandler(build)(at('/nowhere.data').request);
  expect(calls).toHaveLength(1);
  await Promise.all(calls);
  await handleError(new Error('Left'), at('/', { signal: AbortSignal.abort() }));
  expect(events).toEqual([]);
});

test("`authorize` guards the browser's reports, and not the server's own", async () => {
  const { events, action, handleError } = collecting({ authorize: () => false, onError: () => {} });
  expect((await action(at('/api/errors', { method: 'POST', body: '{}' }))).status).toBe(401);
  await handleError(new Error('No lines'), at('/'));
  expect(events).toHaveLength(1);
});

test('a frame with a path gets the debug ID of its chunk, before `beforeSend`', async () => {
  const file = '/srv/.next/server/app/(shop)/[id]/page.js';
  const id = '11111111-2222-4333-8444-555555555555';
  vi.stubGlobal('_debugIds', {
    [`Error\n    at Object.<anonymous> (${file}:1:60)`]: id,
    'Error\n    at /srv/unused.js:1:60': id,
  });
  const beforeSend = vi.fn(() => null);
  const { events, handleError } = collecting({ client: { beforeSend } });
  const error = Object.assign(new Error('x'), { stack: `Error: x\n    at f (${file}:2:9)` });
  await handleError(error, at('/'));
  expect(beforeSend.mock.calls).toMatchObject([[{ debugIds: { [file]: id } }, { thrown: error }]]);
  expect(Object.keys((beforeSend.mock.calls as any)[0][0].debugIds)).toEqual([file]);
  expect(events).toEqual([]);
});

test('destinations come from the environment, as it is at the first report', async () => {
  const received: Record<string, any> = {};
  const server = createServer(async (request, response) => {
    received[request.url!] = { headers: request.headers, body: await json(request) };
    response.end('{}');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const url = `http://127.0.0.1:${(server.address() as any).port}`;

  const { handleError } = createHandlers();
  vi.stubEnv('FIREBREAK_OTLP', url);
  vi.stubEnv('FIREBREAK_OTLP_HEADER', 'x-key=a=b, x-team=shop');
  vi.stubEnv('FIREBREAK_FORWARD', `${url}/events`);
  vi.stubEnv('FIREBREAK_RELEASE', '3');
  await handleError(new Error('No lines'), at('/'));

  await vi.waitFor(() => expect(Object.keys(received)).toHaveLength(2), 20_000);
  expect(received['/v1/logs'].headers).toMatchObject({ 'x-key': 'a=b', 'x-team': 'shop' });
  expect(received['/events'].body.events).toMatchObject([{ release: '3' }]);
  expect(received['/events'].body.events[0].exceptions[0]).not.toHaveProperty('frames');
});

test('a set-up that cannot start says why, and fails no request', async () => {
  vi.stubEnv('FIREBREAK_OTLP', 'http://127.0.0.1');
  vi.stubEnv('FIREBREAK_OTLP_HEADER', 'hunter2');
  const { handleError, action } = createHandlers();
  await handleError(new Error('No lines'), at('/'));
  expect((await action(at('/api/errors', { method: 'POST', body: '{}' }))).status).toBe(503);
  const said = vi
    .mocked(console.error)
    .mock.calls.flat()
    .filter((text) => /^\[firebreak/.test(text));
  expect(said).toEqual([expect.stringContaining('FIREBREAK_OTLP_HEADER must be NAME=VALUE')]);
});
