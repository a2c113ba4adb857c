import { describe, expect, test, vi } from 'vitest';
import { elapse, errorAt, openTab, total, useFakeClock } from '../fixtures/harness';

useFakeClock();

const onerror = { source: 'onerror', handled: false } as const;
const rejection = { source: 'unhandledrejection', handled: false } as const;
const boundary = { source: 'boundary', componentStack: '\n at Row', pageBroken: true } as const;

describe('a failure that comes by several ways', () => {
  test('counts once when it is rethrown after a flush, and listeners still hear of the throw', async () => {
    const { client, endpoint } = openTab();
    const heard = vi.fn();
    client.onError(heard);
    const error = errorAt('save', 'bad');
    const id = client.captureException(error);
    await client.flush();
    expect(client.captureException(error, onerror)).toBe(id);
    await elapse(5000);
    expect(total(endpoint.events())).toBe(1);
    expect(heard.mock.calls.map(([{ handled }]) => handled)).toEqual([true, false]);
  });

  test('counts again by the same way, or much later', async () => {
    const { client, endpoint } = openTab();
    const error = errorAt('save', 'bad');
    client.captureException(error);
    await client.flush();
    client.captureException(error);
    await elapse(120_000);
    client.captureException(error, onerror);
    await client.flush();
    expect(total(endpoint.events())).toBe(3);
  });

  test.each([errorAt('load', 'bad'), 'a string'])('carries what each knew: %s', async (thrown) => {
    const { client, endpoint } = openTab();
    const id = client.captureException(thrown, { via: 'query', extra: { key: 'orders' } });
    await elapse(300);
    client.captureException(thrown, { via: 'router', tags: { route: '/orders' } });
    expect(client.captureException(thrown, { ...boundary, extra: { row: 1 } })).toBe(id);
    await elapse(1500);
    expect(endpoint.events()).toMatchObject([
      { id, count: 1, ...boundary, tags: { route: '/orders' }, extra: { key: 'orders', row: 1 } },
    ]);
  });

  test('a held capture does not hold up others, nor a page that hides', async () => {
    const { client, endpoint, signal } = openTab();
    client.captureException('held', { via: 'query' });
    client.captureException('prompt');
    await elapse(100);
    expect(endpoint.messages()).toEqual(['prompt']);
    signal('hidden');
    await elapse(0);
    expect(endpoint.messages()).toEqual(['prompt', 'held']);
  });
});

describe('a rejection that is handled a moment later', () => {
  test('is no report, and no listener hears of it', async () => {
    const { client, endpoint } = openTab();
    const heard = vi.fn();
    client.onError(heard);
    const [late, lost] = [errorAt('load', 'late'), errorAt('load', 'lost')];
    for (const reason of [late, lost]) client.captureException(reason, rejection);
    await elapse(500);
    client.retractRejection(late);
    await elapse(1000);
    expect(endpoint.messages()).toEqual(['lost']);
    expect(heard).toHaveBeenCalledOnce();
  });

  test('is a handled error if the handler reports it', async () => {
    const { client, endpoint } = openTab();
    const reason = errorAt('load', 'late');
    client.captureException(reason, rejection);
    client.captureException(reason);
    client.retractRejection(reason);
    await client.flush();
    expect(endpoint.events()).toMatchObject([{ source: 'manual', handled: true, count: 1 }]);
  });
});

test('messages and values without a stack carry their call site, so two places are two events', async () => {
  const { client, endpoint } = openTab();
  const inCart = () => void client.captureMessage('Unexpected state');
  const inSearch = () => void client.captureMessage('Unexpected state');
  const inPayment = () => void client.captureException({ code: 7 });
  for (const capture of [inCart, inSearch, inPayment]) capture();
  client.captureException('thrown', onerror);
  await client.flush();
  const topFrames = endpoint
    .events()
    .map(({ exceptions }) => /at (\w+)/.exec(exceptions[0].stack)?.[1]);
  expect(topFrames).toEqual(['inCart', 'inSearch', 'inPayment', undefined]);
});

test("a report about another page has that page's facts, and leaves this one's listeners alone", async () => {
  const { client, endpoint } = openTab();
  const heard = vi.fn();
  client.onError(heard);
  client.setUser({ id: 'now' });
  const ofPage = { sessionId: 'e'.repeat(32), url: 'https://app.test/then?q=1', user: undefined };
  client.captureException(errorAt('tab', 'died'), { ofPage } as any);
  await client.flush();
  const [event] = endpoint.events();
  expect(event).toMatchObject({ sessionId: ofPage.sessionId, url: 'https://app.test/then?q=' });
  expect(event.user).toBeUndefined();
  expect(heard).not.toHaveBeenCalled();
});
