import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { batchOf, cartMap, errorEvent, postOf } from '../fixtures/batches';
import { createHandler } from '../relay/handler';
import { httpDestination } from './http';

const fetch = vi.fn();
const url = 'https://api.test/errors?key=QUERYKEY';
beforeEach(() => void vi.stubGlobal('fetch', fetch.mockReset()));
afterEach(() => void (vi.unstubAllGlobals(), vi.useRealTimers()));

function startRelay(answer: () => Response, options = {}) {
  fetch.mockImplementation(async () => answer());
  const log: string[] = [];
  const forward = httpDestination({
    url,
    headers: { authorization: 'Bearer HEADERKEY' },
    ...options,
  });
  const handle = createHandler({
    maps: async () => cartMap,
    forward,
    onError: ({ message }) => void log.push(message),
  });
  return { log, post: (events = [errorEvent()]) => handle(postOf(batchOf(events))) };
}

it('posts mapped, grouped batches as JSON, with fresh headers', async () => {
  const { post } = startRelay(() => new Response(null, { status: 204 }), {
    headers: async () => ({ 'x-key': 'fresh' }),
  });
  expect((await post()).status).toBe(200);
  const [[target, { headers, body }]] = fetch.mock.calls;
  expect([target.href, Object.fromEntries(headers)]).toEqual([
    url,
    { 'content-type': 'application/json', 'x-key': 'fresh' },
  ]);
  const { version, events } = JSON.parse(body);
  expect([version, events[0].groupId, events[0].exceptions[0].frames[0].file]).toEqual([
    1,
    expect.any(String),
    'src/cart.ts',
  ]);
});

it.each([
  [500, {}, 503],
  [401, {}, 503],
  [302, { location: '/login' }, 503],
  [429, { 'retry-after': '9' }, 429],
  [422, {}, 200],
])(
  'after a %i answers the sender as it should, and logs why once',
  async (status, headers, answer) => {
    let request = 0;
    const { post, log } = startRelay(
      () => new Response(`no: HEADERKEY QUERYKEY #${++request}`, { status, headers }),
    );
    expect([(await post()).status, (await post()).status]).toEqual([answer, answer]);
    expect(log).toEqual([expect.stringContaining(`It answered ${status}: "no: … … #1".`)]);
    expect(log[0]).not.toContain('KEY');
  },
);

it('tells of refusals that go on once an hour, with their number', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  const { post, log } = startRelay(() => new Response(null, { status: 404 }));
  for (const waitMs of [0, 0, 0, 3600_000]) {
    vi.advanceTimersByTime(waitMs);
    await post();
  }
  expect(log.map((line) => /refused (.*) event/.exec(line)![1])).toEqual(['1', '3 more']);
});

it('halves a batch that is too large', async () => {
  const sizes = () => fetch.mock.calls.map(([, { body }]) => JSON.parse(body).events.length);
  const { post } = startRelay(() => new Response(null, { status: sizes().at(-1) > 1 ? 413 : 200 }));
  expect((await post([errorEvent(), errorEvent()])).status).toBe(200);
  expect(sizes()).toEqual([2, 1, 1]);
});

it("sends a URL's credentials as a header", async () => {
  await startRelay(() => new Response(), {
    url: 'https://user:p%40ss@api.test/',
    headers: undefined,
  }).post();
  const [[target, { headers }]] = fetch.mock.calls;
  expect([target.href, headers.get('authorization')]).toEqual([
    'https://api.test/',
    `Basic ${btoa('user:p@ss')}`,
  ]);
});

it.each([
  [{ url: 'api.test/SECRET' }, 'url must be an http(s) URL'],
  [{ url, headers: { 'x-key': 'SECRET\nmore' } }, 'The header x-key'],
  [{ url, headers: { 'x-key': undefined } }, 'is unset'],
])('refuses %j without quoting it', (options: any, words) => {
  expect(() => httpDestination(options)).toThrow(words);
  expect(() => httpDestination(options)).not.toThrow('SECRET');
});

it.each([
  ['/errors/', {}, 200, 'Bearer HEADERKEY'],
  ['https://other.test/errors', {}, 200, null],
  ['/login', { 'content-type': 'text/html' }, 503, 'Bearer HEADERKEY'],
])('follows a 308 to %s, and keeps its keys at home', async (location, headers, answer, key) => {
  const { post } = startRelay(() =>
    fetch.mock.calls.length === 1
      ? new Response(null, { status: 308, headers: { location } })
      : new Response('', { headers }),
  );
  expect((await post()).status).toBe(answer);
  const [target, request] = fetch.mock.calls[1];
  expect([String(target), request.method, request.headers.get('authorization')]).toEqual([
    new URL(location, url).href,
    'POST',
    key,
  ]);
});
