import { describe, expect, test, vi } from 'vitest';
import manifest from '../../../package.json';
import { elapse, errorAt, openTab, useFakeClock, watchWarnings } from './fixtures/harness';

useFakeClock();

test('a capture arrives in wire format 1, with the scope as it was at the time', async () => {
  const { client, endpoint } = openTab({ release: '1.2', environment: 'prod' });
  const extra = { step: 1 };
  client.setUser({ id: 'u1' });
  client.setTags({ plan: 'pro', area: 'app' });
  client.setContext('cart', { items: 2 });
  client.setContext('gone', { a: 1 });
  client.setContext('gone', null);
  const timestamp = Date.now();
  const id = client.captureException(errorAt('pay', 'boom'), {
    tags: { area: 'pay' },
    extra,
    fingerprint: ['pay'],
  });
  extra.step = 2;
  client.setUser(null);
  client.addBreadcrumb({ message: 'too late' });
  expect(endpoint.requests).toEqual([]);

  await elapse(100);
  expect(id).toMatch(/^[0-9a-f]{32}$/);
  expect(endpoint.batches).toEqual([
    {
      version: 1,
      sentAt: timestamp + 20,
      sdk: { name: 'firebreak', version: manifest.version },
      events: [
        {
          id,
          type: 'error',
          timestamp,
          sessionId: expect.stringMatching(/^[0-9a-f]{32}$/),
          release: '1.2',
          environment: 'prod',
          url: 'https://app.test/orders?page=',
          user: { id: 'u1' },
          tags: { plan: 'pro', area: 'pay' },
          contexts: { cart: { items: 2 } },
          level: 'error',
          source: 'manual',
          handled: true,
          count: 1,
          exceptions: [{ name: 'Error', message: 'boom', stack: errorAt('pay', 'boom').stack }],
          fingerprint: ['pay'],
          extra: { step: 1 },
        },
      ],
    },
  ]);
});

test("an `id` of the app's own does not become the event's", async () => {
  const { client, endpoint } = openTab();
  for (const text of ['one', 'two']) client.captureMessage(text, { id: 'order-7' });
  await client.flush();
  expect(endpoint.messages()).toEqual(['one', 'two']);
  for (const { id } of endpoint.events()) expect(id).toMatch(/^[0-9a-f]{32}$/);
});

test('a message that is no string is still readable', async () => {
  const { client, endpoint } = openTab();
  for (const text of [404, new TypeError('bad')]) client.captureMessage(text as any);
  await client.flush();
  expect(endpoint.messages()).toEqual(['404', 'TypeError: bad']);
});

test('a malformed event does not hold up the others', async () => {
  const { client, endpoint } = openTab();
  client.captureEvent({ type: 'error' } as any);
  client.captureMessage('next');
  expect(await client.flush()).toEqual({ delivered: 1, pending: 0, dropped: 1 });
  expect(endpoint.dropped()).toEqual({ internal: 1 });
});

test('breadcrumbs are a ring of the last 30, and can be turned off', async () => {
  const tabs = [openTab(), openTab({ breadcrumbs: false })];
  for (const { client } of tabs) {
    for (let step = 0; step < 100; step++) client.addBreadcrumb({ message: `${step}` });
    client.captureMessage('note');
  }
  await elapse(100);
  const [on, off] = tabs.map(({ endpoint }) => endpoint.events()[0]);
  expect(on.level).toBe('info');
  expect(on.breadcrumbs.map(({ message }) => Number(message))).toEqual(
    Array.from({ length: 30 }, (_, at) => 70 + at),
  );
  expect(off.breadcrumbs).toBeUndefined();
});

describe('filters drop and count', () => {
  const withStack = (...urls) => ({
    message: 'x',
    stack: urls.map((url) => `f@${url}:1:2`).join('\n'),
  });
  const extension = 'moz-extension://abc/content.js';
  const resize = 'ResizeObserver loop completed with undelivered notifications.';

  test.each([
    ['noise', {}, resize],
    ['noise', {}, withStack(extension, 'chrome-extension://abc/x.js')],
    [undefined, {}, withStack(extension, 'https://app.test/a.js')],
    [undefined, { ignoreNoise: false }, resize],
    ['ignored', { ignoreErrors: ['TypeError: x'] }, new TypeError('xyz')],
    ['ignored', { ignoreErrors: [/^xyz$/g] }, new TypeError('xyz')],
    [
      'ignored',
      { denyUrls: [/^https:\/\/ads\..*\.js$/] },
      withStack('https://ads.test/a.js', 'https://app.test/a.js'),
    ],
    [
      undefined,
      { denyUrls: ['ads.test'] },
      withStack('https://app.test/a.js', 'https://ads.test/a.js'),
    ],
    [undefined, { ignoreErrors: [Symbol('not a pattern')] }, 'x'],
    ['sampled', { sampleRate: 0 }, 'x'],
    ['before-send', { beforeSend: () => null }, 'x'],
    ['before-send', { beforeSend: () => JSON.parse('{') }, 'x'],
    ['before-send', { beforeSend: () => Promise.reject(new Error('async')) }, 'x'],
    ['before-send', { beforeSend: (event) => ({ ...event, extra: { big: 1n } }) }, 'x'],
  ])('%s with %o', async (reason, options, thrown) => {
    watchWarnings();
    const { client, endpoint } = openTab(options);
    client.captureException(thrown);
    client.captureException(thrown);
    const dropped = reason ? 2 : 0;
    expect(await client.flush()).toEqual({ delivered: 2 - dropped, pending: 0, dropped });
    expect(endpoint.requests).toHaveLength(reason ? 0 : 1);
  });

  test('and the tally goes with the next batch, once', async () => {
    const { client, endpoint } = openTab();
    client.captureException(resize);
    for (const message of ['one', 'two']) {
      client.captureException(message);
      await client.flush();
    }
    expect(endpoint.batches.map(({ dropped }) => dropped)).toEqual([{ noise: 1 }, undefined]);
  });
});

test('sampling thins out the occurrences of a repeated error', async () => {
  const { client } = openTab({ sampleRate: 0.5 });
  for (let at = 0; at < 10_000; at++) client.captureException('again');
  const { delivered, dropped } = await client.flush();
  expect(delivered + dropped).toBe(10_000);
  expect(Math.abs(delivered - 5000)).toBeLessThan(500);
});

test('beforeSend sees the scrubbed event and the thrown value, and cannot change the scope', async () => {
  const beforeSend = vi.fn((event) => {
    event.tags.seen = (event.tags.seen ?? 0) + 1;
    return event;
  });
  const { client, endpoint } = openTab({ beforeSend, scrub: false });
  const thrown = new Error('one');
  client.setTags({ a: 1 });
  client.captureException(thrown);
  client.captureException('two');
  await client.flush();
  expect(beforeSend.mock.calls[0][1].thrown).toBe(thrown);
  expect(endpoint.events().map(({ tags }) => tags.seen)).toEqual([1, 1]);
});

describe('callbacks that misbehave', () => {
  test('re-entering from beforeSend, a listener or a getter arrives, and starts no loop', async () => {
    const reenter = () => void client.captureException(new Error(`again ${Math.random()}`));
    const { client, endpoint } = openTab({
      beforeSend: (event) => (reenter(), void client.flush(), event),
      plugins: [(own) => own.onError(reenter)],
    });
    client.captureException(Object.defineProperty(new Error('first'), 'code', { get: reenter }));
    await elapse(60_000);
    expect(
      endpoint
        .messages()
        .map((message) => message.slice(0, 5))
        .sort(),
    ).toEqual(['again', 'again', 'again', 'first']);
    expect(endpoint.dropped()).toEqual({ reentrant: 6 });
  });

  test('closing from a callback still sends what was captured', async () => {
    const { client, endpoint } = openTab({
      plugins: [(own) => own.onError(() => void own.close())],
    });
    client.captureException('last words');
    await elapse(100);
    expect(endpoint.messages()).toEqual(['last words']);
  });

  test('plugins that throw or reject leave the others working', async () => {
    const fail = () => JSON.parse('{');
    const teardown = vi.fn();
    const plugins = [
      fail,
      async () => fail(),
      (own) => own.onError(fail),
      () => fail,
      null,
      () => teardown,
    ];
    const { client, endpoint } = openTab({ plugins });
    client.captureException('kept');
    await client.close();
    expect(endpoint.messages()).toEqual(['kept']);
    expect(teardown).toHaveBeenCalledOnce();
  });

  test('no method throws, whatever it is given', async () => {
    const { client } = openTab();
    const hostile = new Proxy({}, new Proxy({}, { get: () => () => JSON.parse('{') }));
    for (const method of [
      'captureException',
      'captureMessage',
      'captureEvent',
      'setUser',
      'setTags',
      'setContext',
      'addBreadcrumb',
    ]) {
      for (const value of [undefined, null, 1n, Symbol(), hostile]) {
        expect(() => client[method](value, value), method).not.toThrow();
      }
    }
    expect(await client.flush()).toMatchObject({ pending: 0 });
  });
});

describe('one failure, one report', () => {
  const boundary = { source: 'boundary', componentStack: '\n at Row' } as const;
  const onerror = { source: 'onerror', handled: false } as const;
  const summary = async ({ client, endpoint }) => {
    await client.flush();
    return endpoint.events().map(({ source, count }) => `${source} ${count}`);
  };

  test('window errors give way to the boundary, and two failures count two', async () => {
    const tab = openTab();
    for (let echo = 0; echo < 4; echo++)
      tab.client.captureException(errorAt('row', 'bad'), onerror);
    tab.client.captureException(errorAt('timer', 'bad'), onerror);
    tab.client.captureException(errorAt('row', 'bad'), boundary);
    tab.client.captureException(errorAt('row', 'bad'), boundary);
    expect(await summary(tab)).toEqual(['onerror 1', 'boundary 2']);
  });

  test('an error that is captured and then rethrown keeps its id and its tags', async () => {
    const tab = openTab();
    const error = errorAt('save', 'bad');
    const id = tab.client.captureException(error, { tags: { a: 1 } });
    expect(tab.client.captureException(error, onerror)).toBe(id);
    expect(await summary(tab)).toEqual(['onerror 1']);
    expect(tab.endpoint.events()[0]).toMatchObject({ id, handled: false, tags: { a: 1 } });
  });

  test.each([
    [undefined, onerror],
    [undefined, boundary],
    [{ source: 'react' }, boundary, undefined],
  ])('three failures that each come by %o and then %o count three', async (...ways: any[]) => {
    const tab = openTab();
    for (let failure = 0; failure < 3; failure++) {
      const error = errorAt('save', 'bad');
      for (const way of ways) tab.client.captureException(error, way);
    }
    expect(await summary(tab)).toEqual([`${ways[1].source} 3`]);
  });

  test('echoes add nothing to the count', async () => {
    const tab = openTab();
    const echo = { ...onerror, isEcho: true };
    for (const way of [echo, onerror, echo, onerror]) {
      tab.client.captureException(errorAt('click', 'bad'), way);
    }
    // Under a boundary that isn't ours, no other report follows.
    for (const way of [echo, echo]) tab.client.captureException(errorAt('row', 'bad'), way);
    expect(await summary(tab)).toEqual(['onerror 2', 'onerror 1']);
  });

  test('an onError that captures again adds nothing', async () => {
    const tab = openTab();
    const error = errorAt('row', 'bad');
    tab.client.captureException(error, boundary);
    tab.client.captureException(error);
    expect(await summary(tab)).toEqual(['boundary 1']);
  });
});

test('a disabled or closed client does nothing and keeps no timer', async () => {
  const [disabled, closed] = [openTab({ enabled: false }), openTab()];
  closed.endpoint.answer = () => new Promise(() => {});
  closed.client.captureException('stuck');
  await Promise.all([closed.client.close(), elapse(5000)]);
  for (const { client } of [disabled, closed])
    expect(client.captureException('x')).toHaveLength(32);
  expect(vi.getTimerCount()).toBe(0);
  expect(disabled.endpoint.requests).toHaveLength(0);
  expect(closed.endpoint.requests).toHaveLength(1);
});
