// @vitest-environment jsdom
import { afterEach, expect, test, vi } from 'vitest';
import { createClient } from '../../init';
import { releaseHealth } from './release-health';

afterEach(() => void vi.restoreAllMocks());

async function sessionAfter(act: (client: ReturnType<typeof createClient>) => unknown) {
  const events: any[] = [];
  const client = createClient({
    endpoint: '/events',
    storage: false,
    beforeSend: (event) => (events.push(event), null),
    plugins: [releaseHealth()],
  });
  act(client);
  await client.close();
  return events.filter(({ type }) => type === 'session');
}

const MISMATCH = 'Minified React error #418; visit https://react.dev/errors/418';

test.each([
  ['a contained error', 'x', {}, ['errored', undefined]],
  ['an uncaught throw', 'x', { handled: false }, ['crashed', false]],
  ['an error page', 'x', { pageBroken: true }, ['crashed', true]],
  ['a mismatch on the window', MISMATCH, { handled: false }, ['started', undefined]],
  ['a mismatch at the root', MISMATCH, { level: 'warning' }, ['started', undefined]],
  ['a mismatch that empties the page', MISMATCH, { pageBroken: true }, ['crashed', true]],
  ['a cancellation', 'x', { category: 'cancelled', handled: false }, ['started', undefined]],
  ['a mail scanner', 'x', { category: 'bot', handled: false }, ['started', undefined]],
])('after %s', async (_, message, options, expected) => {
  const updates = await sessionAfter((client) =>
    client.captureException(new Error(message), options as any),
  );
  expect([updates.at(-1).status, updates.at(-1).pageBroken]).toEqual(expected);
});

test('each update has the same start and the status that it replaces', async () => {
  const updates = await sessionAfter((client) => {
    client.setUser({ id: 'set after init' });
    for (const options of [{}, { handled: false }, { pageBroken: true }, { handled: false }]) {
      client.captureException(new Error('x'), options);
    }
  });
  expect(updates.map(({ previousStatus, status }) => [previousStatus, status])).toEqual([
    [undefined, 'started'],
    ['started', 'errored'],
    ['errored', 'crashed'],
    ['crashed', 'crashed'],
  ]);
  expect([...new Set(updates.map(({ startedAt }) => startedAt))]).toEqual([expect.any(Number)]);
  expect(updates[0].user).toEqual({ id: 'set after init' });
});

test('a crawler has no session', async () => {
  vi.spyOn(navigator, 'userAgent', 'get').mockReturnValue(
    'Mozilla/5.0 (compatible; Googlebot/2.1)',
  );
  expect(await sessionAfter((client) => client.captureException(new Error('x')))).toEqual([]);
});
