// @vitest-environment jsdom
import { http, HttpResponse } from 'msw';
import { setupServer } from 'msw/node';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import {
  addBreadcrumb,
  addPlugin,
  setConsent,
  captureException,
  captureMessage,
  close,
  createClient,
  flush,
  init,
  setTags,
  setUser,
} from '.';
import { consoleCapture, releaseHealth } from './plugins';

const endpoint = 'http://127.0.0.1/events';
let received: { headers: Headers; batch: any }[] = [];
const events = () => received.flatMap(({ batch }) => batch.events);
const messages = () => events().map((event) => event.exceptions[0].message);
const server = setupServer(
  http.post(endpoint, async ({ request }) => {
    received.push({ headers: request.headers, batch: await request.json() });
    return new HttpResponse(null, { status: 204 });
  }),
);

beforeAll(() => server.listen({ onUnhandledRequest: 'error' }));
afterAll(() => server.close());
afterEach(async () => {
  await close();
  delete globalThis[Symbol.for('firebreak')];
  server.resetHandlers();
  localStorage.clear();
  vi.restoreAllMocks();
  received = [];
});

test('posts as text/plain, with fresh headers that are never stored', async () => {
  let token = 0;
  init({ endpoint, headers: async () => ({ authorization: `key-${++token}` }) });
  for (const text of ['one', 'two']) {
    captureMessage(text);
    const flushed = flush();
    expect(Object.values(localStorage).join()).toContain(text);
    expect(Object.values(localStorage).join()).not.toContain('key-');
    await flushed;
  }
  expect(received.map(({ headers }) => headers.get('authorization'))).toEqual(['key-1', 'key-2']);
  expect(received[0].headers.get('content-type')).toMatch(/^text\/plain/);
});

test('calls before init are replayed in order, under the ids that they returned', async () => {
  setUser({ id: 'early' });
  addBreadcrumb({ message: 'booting' });
  const id = captureException(new Error('before'));
  init({ endpoint });
  await flush();
  expect(events()).toMatchObject([
    { id, user: { id: 'early' }, breadcrumbs: [{ message: 'booting' }] },
  ]);
});

test('captures beyond the bound before init are counted', async () => {
  for (let at = 0; at < 250; at++) captureException('early');
  init({ endpoint });
  expect(await flush()).toEqual({ delivered: 200, pending: 0, dropped: 50 });
  expect(received[0].batch.dropped).toEqual({ 'before-init': 50 });
});

test('a second init takes over the listeners and the scope, and loses nothing', async () => {
  server.use(http.post(endpoint, () => HttpResponse.error(), { once: true }));
  init({ endpoint, storage: false });
  setTags({ kept: true });
  addBreadcrumb({ message: 'kept' });
  captureMessage('first');
  expect(await flush()).toMatchObject({ pending: 1 });

  init({ endpoint, storage: false, release: '2' });
  dispatchEvent(new ErrorEvent('error', { message: 'second' }));
  expect(await flush()).toEqual({ delivered: 2, pending: 0, dropped: 0 });
  expect(messages().sort()).toEqual(['first', 'second']);
  expect(events().find(({ release }) => release === '2')).toMatchObject({
    tags: { kept: true },
    breadcrumbs: [{ message: 'kept' }],
  });
});

test('an init after close starts afresh', async () => {
  for (const text of ['one', 'two']) {
    init({ endpoint });
    captureMessage(text);
    expect(await flush()).toEqual({ delivered: 1, pending: 0, dropped: 0 });
    addBreadcrumb({ message: 'of the closed client' });
    await close();
  }
  expect(events()[1].breadcrumbs).toBeUndefined();
});

test('createClient is independent of the default client and of the window', async () => {
  const client = createClient({ endpoint });
  dispatchEvent(new ErrorEvent('error', { message: 'not mine' }));
  captureMessage('not mine either');
  client.captureMessage('mine');
  await client.close();
  expect(messages()).toEqual(['mine']);
});

test('debug IDs are those of the scripts in both stacks, keyed as the stacks are scrubbed', async () => {
  vi.stubGlobal('_debugIds', {
    'Error\n    at https://a.test/main.js?v=1:1:5': 'id-main',
    '@https://a.test/lazy.js:1:5\n@https://a.test/main.js:2:2\n': 'id-lazy',
    'Error\n    at https://a.test/lazy.j:1:5': 'id-other',
  });
  init({ endpoint });
  captureException(
    { message: 'x', stack: 'Error: x\n    at f (https://a.test/main.js?v=1:9:9)' },
    { componentStack: '\n    at A (https://a.test/lazy.js:3:3)' },
  );
  await flush();
  vi.unstubAllGlobals();
  expect(events()[0].debugIds).toEqual({
    'https://a.test/main.js?v=': 'id-main',
    'https://a.test/lazy.js': 'id-lazy',
  });
});

test.each([
  [{ endpoint, sampleRate: 50 }, '"sampleRate" must be: number from 0 to 1'],
  [{ endpoint, ignoreErrors: 'x' }, '"ignoreErrors" must be: array'],
  [{ endpoint, credentials: 'yes' }, '"credentials" must be: omit, same-origin or include'],
  [{ endpoint, relase: '1' }, /"relase" is unknown.*release/],
  [{ dsn: 'x' }, /"dsn" is unknown.*Set "endpoint" or "transport"/],
  [undefined, 'Set "endpoint" or "transport"'],
])('wrong options %o get one message, and the rest still work', async (options: any, message) => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  init(options);
  captureMessage('still sent');
  await flush();
  expect(warn).toHaveBeenCalledOnce();
  expect(warn.mock.calls[0][0]).toMatch(message);
  expect(events()).toHaveLength(options?.endpoint ? 1 : 0);
});

describe('plugins', () => {
  test('releaseHealth reports each turn for the worse, even of errors that are sampled out', async () => {
    const client = init({ endpoint, sampleRate: 0, plugins: [releaseHealth()] });
    captureMessage('only a note');
    captureException('handled');
    captureException('handled too');
    client.captureException('fatal', { handled: false });
    captureException('handled again');
    await close();
    expect(events().map(({ status }) => status)).toEqual(['started', 'errored', 'crashed']);
    expect(new Set(events().map(({ sessionId }) => sessionId)).size).toBe(1);
  });

  test('releaseHealth counts an error that is captured and then rethrown as a crash', async () => {
    init({ endpoint, sampleRate: 0, plugins: [releaseHealth()] });
    const error = new Error('rethrown');
    captureException(error);
    dispatchEvent(new ErrorEvent('error', { error, cancelable: true }));
    await flush();
    expect(events().map(({ status }) => status)).toEqual(['started', 'errored', 'crashed']);
  });

  test('consoleCapture passes calls on, starts no loop and is undone on close', async () => {
    const original = vi.spyOn(console, 'error').mockImplementation(() => {});
    const beforeSend = (event) => (console.error('from the hook'), event);
    init({ endpoint, beforeSend, plugins: [consoleCapture()] });
    console.error('save failed', 409, { password: 'hunter2' });
    console.error('while saving', new RangeError('too big'));
    await close();

    expect(original).toHaveBeenCalledTimes(4);
    expect(console.error).toBe(original);
    expect(events()).toMatchObject([
      {
        exceptions: [{ message: 'save failed 409' }],
        extra: { arguments: [{ password: '[redacted]' }] },
      },
      { exceptions: [{ name: 'RangeError' }], extra: { arguments: ['while saving'] } },
    ]);
  });

  test('consoleCapture leaves a later patch in place', async () => {
    vi.spyOn(console, 'warn').mockImplementation(() => {});
    init({ endpoint, plugins: [consoleCapture({ levels: ['warn'] })] });
    const ours = console.warn;
    const theirs = (console.warn = (...args) => ours(...args));
    console.warn('heard');
    await close();
    expect(console.warn).toBe(theirs);
    expect(events()).toMatchObject([{ level: 'warning' }]);
  });
});

describe('addPlugin', () => {
  function countingPlugin() {
    const counts = { running: 0, started: 0 };
    const plugin = () => {
      counts.running++;
      counts.started++;
      return () => void counts.running--;
    };
    return { counts, plugin };
  }

  test('waits for init, follows a second init, and ends with its removal', async () => {
    const { counts, plugin } = countingPlugin();
    const remove = addPlugin(plugin);
    addPlugin(plugin)();
    init({ endpoint });
    expect(counts).toEqual({ running: 1, started: 1 });
    init({ endpoint });
    await flush();
    expect(counts).toEqual({ running: 1, started: 2 });
    remove();
    remove();
    expect(counts.running).toBe(0);
  });

  test('ends with close', async () => {
    const { counts, plugin } = countingPlugin();
    init({ endpoint });
    addPlugin(plugin);
    await close();
    init({ endpoint });
    await flush();
    expect(counts).toEqual({ running: 0, started: 1 });
  });
});

test('a refusal of consent survives a full queue before init, and a second init', async () => {
  for (let at = 0; at < 250; at++) captureException('early');
  setConsent(false);
  init({ endpoint });
  init({ endpoint });
  captureMessage('later');
  expect(await flush()).toMatchObject({ delivered: 0, pending: 1 });
  expect([received, localStorage.length]).toEqual([[], 0]);
});
