import { expect, it } from 'vitest';
import { connectTo, times } from '../../inbox/src/fixtures/store';
import { batchOf, errorEvent } from '../../server/src/fixtures/batches';
import { openTestReceiver } from './fixtures/receiver';

let made = 0;
const distinct = (name, fields = {}) =>
  errorEvent({ fingerprint: [`${name} ${made++}`], ...fields }, name);
const again = (event) => ({ ...event, id: errorEvent().id });

async function setUp(options = {}) {
  const relay = { trustProxy: 1 };
  const { db, call, receiver } = await openTestReceiver({
    print: false,
    relay,
    retention: { events: 200 },
    ...options,
  });
  const database = connectTo(db);
  async function send(address, events) {
    const init = { method: 'POST', headers: { 'x-forwarded-for': address } };
    expect((await call('/events', { ...init, body: JSON.stringify(batchOf(events)) })).status).toBe(
      200,
    );
  }
  const storedOf = (message) =>
    database.value(
      "SELECT count(*) FROM events WHERE body ->> '$.exceptions[0].message' = :message",
      { message },
    );
  return { db, receiver, send, storedOf };
}

const forged = () => distinct('flood', { sessionId: `forged ${made}` });

it.each([
  ['all distinct', () => times(100, forged)],
  ['distinct pairs', () => times(50, forged).flatMap((it) => [it, again(it)])],
  ['all alike', () => times(100, () => errorEvent({}, 'flood'))],
])('a sender whose errors are %s evicts only its own', async (_name, flood) => {
  const { send, storedOf } = await setUp();
  for (const [at, event] of times(20, () => distinct('before')).entries()) {
    await send(`192.0.2.${at + 1}`, [event, again(event), again(event)]);
  }
  for (let round = 0; round < 6; round++) {
    await send('198.51.100.7', flood());
    await send(`203.0.113.${round + 1}`, [distinct('meanwhile')]);
  }
  expect(['before', 'meanwhile'].map(storedOf)).toEqual([60, 6]);
  expect(storedOf('flood')).toBeGreaterThan(120);
  expect(storedOf('flood')).toBeLessThanOrEqual(134);
});

it.each([
  ['one page load', () => distinct('flood', { sessionId: 'loop' }), 4],
  ['forged page loads', forged, 1],
])(
  'where all share an address, a flood from %s spares earlier and later errors',
  async (_name, make, meanwhile) => {
    const { send, storedOf } = await setUp();
    await send(
      '192.0.2.1',
      times(20, () => distinct('before')),
    );
    for (let round = 0; round < 4; round++) {
      await send('192.0.2.1', times(150, make));
      await send('192.0.2.1', [distinct('meanwhile')]);
    }
    expect(storedOf('before')).toBe(20);
    expect(storedOf('meanwhile')).toBeGreaterThanOrEqual(meanwhile);
  },
);

it('a flood of large errors evicts itself by size', async () => {
  const { send, storedOf } = await setUp({ retention: { megabytes: 2 } });
  await send(
    '192.0.2.1',
    times(20, () => distinct('before')),
  );
  for (let round = 0; round < 8; round++) {
    await send(
      '198.51.100.7',
      times(25, () => distinct('flood', { extra: { text: 'x'.repeat(30_000) } })),
    );
  }
  expect(storedOf('before')).toBe(20);
  expect(storedOf('flood')).toBeLessThan(70);
});

it('after a restart, what a flood left makes room for others', async () => {
  const first = await setUp();
  await first.send(
    '192.0.2.1',
    times(20, () => distinct('before')),
  );
  await first.send('198.51.100.7', times(200, forged));
  await first.receiver.close();
  const { send, storedOf } = await setUp({ db: first.db });
  await send(
    '192.0.2.2',
    times(50, () => errorEvent({}, 'after')),
  );
  expect(['before', 'after'].map(storedOf)).toEqual([20, 50]);
});
