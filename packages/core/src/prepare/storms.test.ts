import { expect, test } from 'vitest';
import { elapse, errorAt, openTab, storedChars, total, useFakeClock } from '../fixtures/harness';

useFakeClock();

function flood(client, count, errorFor = (at) => errorAt('loop', `item ${at}`)) {
  for (let at = 0; at < count; at++) client.captureException(errorFor(at));
}

test('10,000 repeats over ten seconds cost a handful of requests, the first at once', async () => {
  const { client, endpoint } = openTab();
  const ids = new Set();
  for (let step = 0; step < 1000; step++) {
    for (let at = 0; at < 10; at++) ids.add(client.captureException(errorAt('loop', 'again')));
    await elapse(10);
    if (step === 5) expect(endpoint.requests).toHaveLength(1);
  }
  await elapse(31_000);
  expect(total(endpoint.events())).toBe(10_000);
  expect(endpoint.requests.length).toBeLessThanOrEqual(5);
  expect(new Set(endpoint.events().map(({ id }) => id))).toEqual(ids);
});

test('a second occurrence is on its way within 2 s, and after a pause is a first one again', async () => {
  const { client, endpoint } = openTab();
  for (const [index, waitMs] of [100, 2000, 0, 100].entries()) {
    if (waitMs) client.captureException(errorAt('click', 'again'));
    await elapse(waitMs || 10_000);
    expect(endpoint.requests).toHaveLength([1, 2, 2, 3][index]);
  }
});

test('a repeat is exact: other properties, options or users make another event', async () => {
  const { client, endpoint } = openTab();
  client.captureException(errorAt('api', 'failed'));
  client.captureException(Object.assign(errorAt('api', 'failed'), { status: 500 }));
  client.captureException(errorAt('api', 'failed'), { extra: { row: 1 } });
  for (let repeat = 0; repeat < 2; repeat++) {
    client.setUser({ id: 2 });
    client.captureException(errorAt('api', 'failed'));
  }
  await client.flush();
  expect(endpoint.events().map(({ count }) => count)).toEqual([1, 1, 1, 2]);
});

test('a flood is bounded, rare errors during and after it arrive, and the rest is counted', async () => {
  const { client, endpoint } = openTab();
  flood(client, 5000);
  client.captureException(errorAt('rare', 'during'));
  await elapse(100);
  flood(client, 5000, (at) => errorAt('loop', `later ${at}`));
  client.captureException(errorAt('rarer', 'after'));
  await elapse(5000);

  expect(endpoint.messages()).toEqual(
    expect.arrayContaining(['item 0', 'item 199', 'during', 'after']),
  );
  expect(endpoint.events().length).toBeLessThan(210);
  expect(total(endpoint.events()) + endpoint.dropped()['rate-limit']).toBe(10_002);
});

test('what is shed last is reported with no later event', async () => {
  const { client, endpoint } = openTab();
  flood(client, 201);
  await elapse(100);
  flood(client, 50, (at) => errorAt('loop', `later ${at}`));
  await elapse(3000);
  expect(total(endpoint.events()) + endpoint.dropped()['rate-limit']).toBe(251);
});

test.each([
  ['texts', (at) => `request ${at} failed`, 'disk full'],
  ['throw sites', (at) => errorAt(`site${at}`, 'x'), errorAt('rare', 'disk full')],
])('a rare error arrives after a flood of different %s', async (_, errorFor, rare) => {
  const { client, endpoint } = openTab();
  flood(client, 3000, errorFor);
  client.captureException(rare);
  expect(await client.flush()).toMatchObject({ pending: 0 });
  expect(endpoint.messages()).toContain('disk full');
  expect(endpoint.events().length).toBeLessThanOrEqual(500);
  expect(total(endpoint.events()) + endpoint.dropped()['rate-limit']).toBe(3001);
});

test('the limit refills', async () => {
  const { client } = openTab();
  flood(client, 1000);
  await elapse(55_000);
  const before = await client.flush();
  flood(client, 100, (at) => errorAt('loop', `later ${at}`));
  expect(await client.flush()).toEqual({ ...before, delivered: before.delivered + 100 });
});

test('offline, a long storm fills the outbox only so far and spares the rare error', async () => {
  const { client, endpoint, storage } = openTab();
  endpoint.down();
  client.captureException(errorAt('rare', 'early'));
  for (let round = 0; round < 5; round++) {
    flood(client, 100, (at) => errorAt('loop', `${round} ${at} ${'big '.repeat(1000)}`));
    await elapse(60_000);
    expect(storedChars(storage)).toBeLessThan(1_000_000);
  }
  endpoint.up();
  await elapse(30_000);
  expect(endpoint.messages()).toContain('early');
  expect(total(endpoint.events()) + endpoint.dropped().overflow).toBe(501);
});
