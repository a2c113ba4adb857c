import { describe, expect, test } from 'vitest';
import { elapse, errorAt, openTab, useFakeClock, watchWarnings } from '../fixtures/harness';

useFakeClock();

const never = () => new Promise(() => {});
const vital = {
  type: 'vital',
  name: 'CLS',
  value: 1,
  delta: 1,
  metricId: 'm',
  rating: 'poor',
} as const;
const sentTypes = ({ requests }) =>
  requests.flatMap(({ batch }) => batch.events.map(({ type }) => type));

describe('401', () => {
  test('is tried again for a minute, then counted and said once', async () => {
    const warnings = watchWarnings();
    const { client, endpoint } = openTab();
    endpoint.answer = () => new Response(null, { status: 401 });
    for (let at = 0; at < 20; at++) client.captureException(errorAt('save', `${at}`));
    await elapse(50_000);
    expect(await client.flush()).toMatchObject({ pending: 20 });
    expect(warnings()).toEqual([]);
    await elapse(100_000);
    expect(await client.flush()).toEqual({ delivered: 0, pending: 0, dropped: 20 });
    expect(warnings()).toEqual([expect.stringContaining('401')]);
  });

  test('after a long outage still gets its minute', async () => {
    const { client, endpoint } = openTab();
    endpoint.down();
    client.captureException('kept');
    await elapse(600_000);
    endpoint.answer = () => new Response(null, { status: 401 });
    await elapse(30_000);
    endpoint.up();
    await elapse(20_000);
    expect(endpoint.messages()).toEqual(['kept']);
  });
});

describe('keepalive', () => {
  test('is asked for only within the quota in bytes', async () => {
    const { client, endpoint, signal } = openTab();
    signal('hidden');
    client.captureException(new Error('誤'.repeat(8000)), { extra: { more: '誤'.repeat(7000) } });
    await elapse(100);
    expect(endpoint.requests).toMatchObject([{ keepalive: false }]);
  });

  test("is left off after a failure, since the page's own requests may hold the quota", async () => {
    const { client, endpoint, signal } = openTab();
    endpoint.answer = (_, { keepalive }) =>
      keepalive ? Promise.reject(new TypeError()) : undefined;
    signal('hidden');
    client.captureException('arrives');
    await elapse(3000);
    expect(endpoint.messages()).toEqual(['arrives']);
  });
});

describe('leaving and returning', () => {
  test.each([
    ['gets no answer', never],
    ['is cut off', () => new Promise((_, reject) => setTimeout(reject, 150))],
  ])('an error goes twice and a vital or session once, when the request %s', async (_, answer) => {
    const { client, endpoint, storage, signal, kill } = openTab();
    endpoint.answer = answer;
    client.captureEvent({ type: 'session', status: 'started' });
    client.captureException('left');
    await elapse(100);
    signal('hidden');
    client.captureEvent(vital);
    signal('gone');
    await elapse(200);
    signal('gone');
    kill();
    endpoint.up();
    openTab({}, storage, endpoint);
    await elapse(10_000);
    expect(sentTypes(endpoint).sort()).toEqual(['error', 'error', 'session', 'vital']);
  });

  test('a vital is kept for the next visit when the page is left offline', async () => {
    const { client, endpoint, storage, signal, kill, goOffline } = openTab();
    endpoint.answer = never;
    goOffline();
    client.captureEvent(vital);
    signal('gone');
    kill();
    const next = openTab({}, storage).endpoint;
    await elapse(10_000);
    expect(sentTypes(next)).toEqual(['vital']);
  });

  test('a large request, which leaving would cancel, goes again with keepalive', async () => {
    const { client, endpoint, signal } = openTab();
    endpoint.answer = never;
    client.captureException(new Error('big '.repeat(2000)), {
      extra: ['a '.repeat(4000), 'b '.repeat(2000)],
    });
    await elapse(100);
    signal('hidden');
    expect(endpoint.requests.map(({ keepalive }) => keepalive)).toEqual([false, true]);
  });
});

test('a transport that captures on every call is heard once, and starts no loop', async () => {
  const { client, endpoint } = openTab();
  endpoint.answer = () => void client.captureException(errorAt('send', `${Math.random()}`));
  client.captureException('first');
  await elapse(60_000);
  expect(endpoint.events()).toHaveLength(2);
});
