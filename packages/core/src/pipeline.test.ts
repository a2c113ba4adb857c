import fc from 'fast-check';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import {
  elapse,
  errorAt,
  fakeEndpoint,
  fakeStorage,
  openTab,
  storedChars,
  total,
  useFakeClock,
  watchWarnings,
} from './fixtures/harness';

useFakeClock();
beforeEach(() => void watchWarnings());

const captureAll = (client, ...messages) =>
  messages.map((message) => client.captureException(errorAt(message, message)));
const status = (code, headers?) => new Response(null, { status: code, headers });

describe('what a transport answers', () => {
  test.each([
    ['an unrelated value', { ok: true, status: 'saved' }, 2, 0, 0],
    ['204', status(204), 2, 0, 0],
    ['408', status(408), 0, 2, 0],
    ['429', status(429), 0, 2, 0],
    ['500', status(500), 0, 2, 0],
    ['400', status(400), 0, 0, 2],
    ['401', status(401), 0, 2, 0],
    ['413 even for one event', status(413), 0, 0, 2],
    ['a wait', { retryAfterMs: 1000 }, 0, 2, 0],
    ['a refusal', { refused: true }, 0, 0, 2],
  ])('%s', async (_, answer, delivered, pending, dropped) => {
    const { client, endpoint } = openTab();
    endpoint.answer = () => answer;
    captureAll(client, 'a', 'b');
    expect(await client.flush()).toEqual({ delivered, pending, dropped });
  });

  test('these ids only', async () => {
    const { client, endpoint } = openTab();
    const [, b, c] = captureAll(client, 'a', 'b', 'c');
    endpoint.answer = () => ({ retry: [b], refused: [c] });
    expect(await client.flush()).toEqual({ delivered: 1, pending: 1, dropped: 1 });
    endpoint.up();
    await elapse(3000);
    expect(endpoint.batches).toMatchObject([{ events: [{ id: b }], dropped: { refused: 1 } }]);
  });

  test('413 splits the batch until it fits', async () => {
    const { client, endpoint } = openTab();
    endpoint.answer = ({ events }) => (events.length > 2 ? status(413) : undefined);
    captureAll(client, ...'abcdefghi');
    await elapse(100);
    expect(endpoint.messages()).toEqual([...'abcdefghi']);
  });

  test('one event that the server chokes on does not hold up the others', async () => {
    const { client, endpoint } = openTab();
    const [poison] = captureAll(client, ...'abcdefgh');
    endpoint.answer = ({ events }) =>
      events.some(({ id }) => id === poison) ? status(500) : undefined;
    await elapse(300_000);
    expect(endpoint.messages().sort()).toEqual([...'bcdefgh']);
  });
});

describe('waiting', () => {
  test('backoff grows with jitter and is back within 30 s of any outage', async () => {
    const { client, endpoint } = openTab();
    endpoint.down();
    captureAll(client, 'a');
    await elapse(600_000);
    const gaps = endpoint.requests
      .slice(1)
      .map(({ at }, index) => at - endpoint.requests[index].at);
    expect(gaps[0]).toBeLessThanOrEqual(1000);
    expect(Math.min(...gaps.slice(5))).toBeGreaterThan(7000);
    expect(Math.max(...gaps)).toBeLessThanOrEqual(16_000);
    expect(new Set(gaps.slice(5)).size).toBeGreaterThan(2);
  });

  test('a failure after the page is gone is not retried in a tight loop', async () => {
    const { client, endpoint, signal } = openTab();
    endpoint.down();
    captureAll(client, 'a');
    signal('gone');
    await elapse(400);
    expect(endpoint.requests).toHaveLength(1);
  });

  test('putting the clock back does not put off the retry', async () => {
    const { client, endpoint } = openTab();
    endpoint.down();
    captureAll(client, 'a');
    await elapse(100);
    vi.setSystemTime(Date.now() - 3600_000);
    endpoint.up();
    await elapse(2000);
    expect(endpoint.messages()).toEqual(['a']);
  });

  test('a transport that never answers is aborted and tried again', async () => {
    const { client, endpoint } = openTab();
    const onAbort = vi.fn();
    endpoint.answer = (_, { signal }) => new Promise(() => (signal.onabort = onAbort));
    captureAll(client, 'a');
    const [result] = await Promise.all([client.flush(1000), elapse(1000)]);
    expect(result).toEqual({ delivered: 0, pending: 1, dropped: 0 });
    endpoint.up();
    await elapse(14_000);
    expect(onAbort).toHaveBeenCalledOnce();
    expect(endpoint.messages()).toEqual(['a']);
  });

  test.each([
    ['seconds', () => '120'],
    ['a date', () => new Date(Date.now() + 120_000).toUTCString()],
  ])('Retry-After in %s holds against flush, online and a new visit', async (_, header) => {
    const first = openTab();
    const { endpoint, storage } = first;
    endpoint.answer = () => status(429, { 'retry-after': header() });
    captureAll(first.client, 'a');
    await first.client.flush();
    endpoint.up();
    await first.client.flush();
    first.signal();
    first.signal('gone');
    first.kill();
    openTab({}, storage, endpoint);
    await elapse(118_000);
    expect(endpoint.requests).toHaveLength(1);
    await elapse(4000);
    expect(endpoint.messages()).toEqual(['a']);
  });
});

describe('storage', () => {
  async function leaveBehind(storage, options = {}) {
    const tab = openTab(options, storage);
    tab.endpoint.down();
    const ids = captureAll(tab.client, 'a', 'b');
    await tab.client.close();
    return ids;
  }

  test('format 1 opens', async () => {
    const storage = fakeStorage();
    const [writer, record, ...ids] = [...'abcd'].map((digit) => digit.repeat(32));
    const events = ids.map((id) => ({ id, type: 'error', timestamp: Date.now(), count: 3 }));
    storage[`firebreak:1:test:${record}`] =
      writer + JSON.stringify(events.map((event) => ({ event, rank: 1 })));
    storage[`firebreak:1:test:${writer}`] =
      `${writer}{"until":0,"dropped":{"noise":2},"blockedUntil":0}`;
    const { endpoint } = openTab({}, storage);
    await elapse(2000);
    expect(endpoint.batches).toMatchObject([{ events, dropped: { noise: 2 } }]);
    expect(Object.keys(storage)).toEqual([]);
  });

  test('flush on the next visit delivers what was left', async () => {
    const storage = fakeStorage();
    await leaveBehind(storage);
    const [result] = await Promise.all([openTab({}, storage).client.flush(), elapse(300)]);
    expect(result).toEqual({ delivered: 2, pending: 0, dropped: 0 });
  });

  test('other destinations, other versions and the app keep their keys', async () => {
    const storage = fakeStorage();
    await leaveBehind(storage, { storage: 'test:other' });
    Object.assign(storage, { theme: 'dark', [`firebreak:2:test:${'c'.repeat(32)}`]: 'newer' });
    const before = { ...storage };
    const { endpoint } = openTab({}, storage);
    await elapse(10_000);
    expect(endpoint.requests).toEqual([]);
    expect({ ...storage }).toEqual(before);
  });

  test('corrupt and expired records are removed and counted', async () => {
    const storage = fakeStorage();
    await leaveBehind(storage);
    await elapse(8 * 24 * 3600_000);
    const notEvents = ['null', '"text"', '[]', '[null]', '[{"event":7}]', '{"event":7}'];
    ['', '{', ...notEvents.map((json) => 'd'.repeat(32) + json)].forEach((value, at) => {
      storage[`firebreak:1:test:${String(at).repeat(32)}`] = value;
    });
    const { client, endpoint } = openTab({}, storage);
    await elapse(2000);
    captureAll(client, 'fresh');
    await elapse(2000);
    expect(endpoint.messages()).toEqual(['fresh']);
    expect(endpoint.dropped()).toEqual({ corrupt: 8, expired: 2 });
    expect(Object.keys(storage)).toEqual([]);
  });

  test.each([
    ['full', fakeStorage(0), {}],
    ['turned off', fakeStorage(), { storage: false }],
    ['nameless', fakeStorage(), { storage: true }],
  ])('when it is %s, memory serves', async (_, storage, options) => {
    const { client, endpoint } = openTab(options, storage);
    endpoint.down();
    captureAll(client, 'a');
    await elapse(5000);
    expect(Object.keys(storage)).toEqual([]);
    endpoint.up();
    expect(await client.flush()).toEqual({ delivered: 1, pending: 0, dropped: 0 });
  });

  test('an app that clears its storage loses nothing', async () => {
    const { client, endpoint, storage } = openTab();
    endpoint.down();
    captureAll(client, 'a');
    await elapse(100);
    for (const key of Object.keys(storage)) storage.removeItem(key);
    endpoint.up();
    await elapse(5000);
    expect(endpoint.messages()).toEqual(['a']);
  });

  test('nor does it lose what was taken over from an earlier visit', async () => {
    const storage = fakeStorage();
    await leaveBehind(storage);
    const { endpoint } = openTab({}, storage);
    endpoint.down();
    await elapse(2000);
    for (const key of Object.keys(storage)) storage.removeItem(key);
    endpoint.up();
    await elapse(5000);
    expect(endpoint.messages()).toEqual(['a', 'b']);
  });

  test('a burst shares a few small records, which lose each event that is delivered', async () => {
    const { client, endpoint, storage, kill } = openTab();
    endpoint.down();
    const ids = Array.from({ length: 50 }, (_, at) =>
      client.captureException({ message: `${at} `.repeat(300), stack: 'f@a.js:1:1' }),
    );
    await elapse(100);
    const sizes = Object.values<string>(storage).map(({ length }) => length);
    expect(sizes.length).toBeLessThanOrEqual(3);
    expect(Math.max(...sizes)).toBeLessThan(33_000);

    const retry = ids.filter((_, at) => at % 2);
    endpoint.answer = () => ({ retry });
    await client.flush();
    kill();
    const next = openTab({}, storage).endpoint;
    await elapse(10_000);
    expect(next.events().map(({ id }) => id)).toEqual(retry);
  });

  test('a late answer to one tab leaves the record that another has taken over', async () => {
    const first = openTab();
    let answer;
    first.endpoint.answer = () => new Promise((resolve) => (answer = resolve));
    const [, b] = captureAll(first.client, 'a', 'b');
    first.signal('gone');
    const second = openTab({}, first.storage);
    await elapse(100);
    answer({ retry: [b] });
    await elapse(3000);
    expect(second.endpoint.messages()).toContain('b');
  });

  test('the bound holds for all tabs together', async () => {
    const storage = fakeStorage();
    const endpoint = fakeEndpoint();
    endpoint.down();
    for (const { client } of [1, 2, 3].map(() => openTab({}, storage, endpoint))) {
      for (let at = 0; at < 100; at++) client.captureException(`${at} ${'big '.repeat(1500)}`);
    }
    await elapse(3000);
    expect(storedChars(storage)).toBeLessThan(1_001_000);
    endpoint.up();
    await elapse(30_000);
    expect(endpoint.events()).toHaveLength(300);
  });

  test.each([true, false])(
    'a page back from the back/forward cache reports its tally once (taken over: %s)',
    async (isTakenOver) => {
      const { client, endpoint, storage, signal } = openTab({ ignoreErrors: ['ignore'] });
      captureAll(client, 'ignore');
      signal('gone');
      if (isTakenOver) {
        const next = openTab({}, storage, endpoint).client;
        captureAll(next, 'a');
        await next.close();
      }
      signal();
      captureAll(client, 'b');
      await client.flush();
      expect(endpoint.dropped()).toEqual({ ignored: 1 });
    },
  );

  test('a live tab keeps its events, and a killed one loses them to the next', async () => {
    const first = openTab();
    first.endpoint.down();
    captureAll(first.client, 'a');
    await elapse(100);
    const second = openTab({}, first.storage);
    await elapse(60_000);
    expect(second.endpoint.requests).toEqual([]);
    first.kill();
    await elapse(8000);
    expect(second.endpoint.messages()).toEqual(['a']);
  });
});

test('property: under any schedule of faults, captured = delivered + pending + dropped', async () => {
  const answers = [
    () => undefined,
    () => Promise.reject(new Error('reset')),
    () => new Promise(() => {}),
    () => new Promise((resolve) => setTimeout(resolve, 700)),
    () => status(503),
    () => status(400),
    () => status(429, { 'retry-after': '20' }),
    ({ events }) => (events.length > 1 ? status(413) : undefined),
  ];
  const step = fc.oneof(
    fc.record({ kinds: fc.integer({ min: 1, max: 250 }), times: fc.integer({ min: 1, max: 250 }) }),
    fc.record({ kinds: fc.constant(1), times: fc.integer({ min: 1, max: 3 }) }),
    fc.record({ answer: fc.constantFrom(...answers) }),
    fc.record({ waitMs: fc.constantFrom(10, 30, 600, 3000, 20_000) }),
    fc.record({ state: fc.constantFrom('hidden', 'gone', undefined) }),
    fc.constant({ check: true }),
  );

  await fc.assert(
    fc.asyncProperty(
      fc.array(step, { size: 'medium', maxLength: 25 }),
      fc.constantFrom(0, 5000, Infinity),
      async (steps: any[], quota) => {
        const { client, endpoint, storage, signal } = openTab({}, fakeStorage(quota));
        let captured = 0;
        const balance = async () => {
          const [result] = await Promise.all([client.flush(1), elapse(1)]);
          expect(result.delivered + result.pending + result.dropped).toBe(captured);
          return result;
        };
        for (const { kinds, times = 0, answer, waitMs = 0, check, ...rest } of steps) {
          for (let at = 0; at < times; at++, captured++)
            client.captureException(errorAt('f', `${at % kinds}`));
          if (answer) endpoint.answer = answer;
          if ('state' in rest) signal(rest.state);
          if (check) await balance();
          await elapse(waitMs);
        }
        endpoint.up();
        signal();
        await elapse(60_000);

        const { delivered, pending, dropped } = await balance();
        const unique = new Map(endpoint.events().map((event) => [event.id, event]));
        expect(pending).toBe(0);
        // An event can be sent twice as the page hides, and be both refused and accepted.
        expect(total([...unique.values()])).toBeGreaterThanOrEqual(delivered);
        expect(total([...unique.values()])).toBeLessThanOrEqual(delivered + dropped);
        for (const event of endpoint.events()) expect(event.count).toBe(unique.get(event.id).count);
        expect(Object.values(storage).filter((value: any) => value.includes('"event"'))).toEqual(
          [],
        );
        await client.close();
      },
    ),
    { seed: 4, numRuns: 80 },
  );
});

test('property: however tabs come, go and die, every stored event arrives', async () => {
  const answers = [
    () => undefined,
    () => status(503),
    () => new Promise((resolve) => setTimeout(resolve, 700, status(503))),
  ];
  const step = fc.record({
    index: fc.nat(2),
    action: fc.constantFrom('capture', 'capture', 'leave', 'return', 'kill', 'nothing'),
    answer: fc.constantFrom(...answers, answers[1], answers[2]),
    waitMs: fc.constantFrom(30, 30, 300, 1100, 6000),
  });

  await fc.assert(
    fc.asyncProperty(fc.array(step, { size: 'medium', maxLength: 40 }), async (steps) => {
      const [storage, endpoint] = [fakeStorage(), fakeEndpoint()];
      const open = () => openTab({}, storage, endpoint);
      const tabs = [open(), open(), open()];
      const ids = [];
      for (const { index, action, answer, waitMs } of steps) {
        const tab = tabs[index];
        endpoint.answer = answer;
        if (action === 'capture') ids.push(...captureAll(tab.client, 'again', `${ids.length}`));
        if (action === 'leave') tab.signal('gone');
        if (action === 'return') tab.signal();
        if (action === 'kill') {
          tab.kill();
          tabs[index] = open();
        }
        await elapse(waitMs);
      }
      for (const tab of tabs) tab.kill();
      endpoint.up();
      open();
      await elapse(20_000);

      const unique = new Map(endpoint.events().map((event) => [event.id, event]));
      expect(total([...unique.values()])).toBe(ids.length);
      expect(Object.keys(storage)).toEqual([]);
      vi.clearAllTimers();
    }),
    { seed: 5, numRuns: 200 },
  );
});
