import { expect, test } from 'vitest';
import {
  elapse,
  errorAt,
  fakeEndpoint,
  fakeStorage,
  openTab,
  useFakeClock,
} from './fixtures/harness';

useFakeClock();

test('without consent nothing is sent or stored, and with it what waited is both', async () => {
  const { client, endpoint, storage, signal } = openTab({ consent: false });
  const id = client.captureException(errorAt('pay', 'early'));
  await elapse(5000);
  signal('gone');
  signal();
  expect(await client.flush()).toEqual({ delivered: 0, pending: 1, dropped: 0 });
  expect([endpoint.requests, Object.keys(storage)]).toEqual([[], []]);

  endpoint.down();
  client.setConsent(true);
  expect(Object.values(storage).join()).toContain(id);
  endpoint.up();
  await elapse(100);
  expect(endpoint.events()).toMatchObject([{ id }]);
});

test('what waits for consent is bounded', async () => {
  const { client } = openTab({ consent: false });
  for (let at = 0; at < 1000; at++) {
    client.captureException(errorAt(`site${at}`, 'big '.repeat(1000)));
    await elapse(30);
  }
  const { pending, dropped } = await client.flush();
  expect(pending).toBeLessThan(120);
  expect(pending + dropped).toBe(1000);
});

test("an earlier visit's events stay stored while consent is awaited", async () => {
  const first = openTab();
  first.endpoint.down();
  first.client.captureException('kept');
  await first.client.close();
  const { client, endpoint } = openTab({ consent: false }, first.storage);
  await elapse(10_000);
  expect(endpoint.requests).toEqual([]);
  client.setConsent(true);
  await elapse(2000);
  expect(endpoint.messages()).toEqual(['kept']);
});

test('withdrawing aborts, erases and stops in every tab, and spares the keys of the app', async () => {
  const [storage, endpoint] = [fakeStorage(), fakeEndpoint()];
  const signals = [];
  endpoint.answer = (_, { signal }) => new Promise(() => signals.push(signal));
  storage.theme = 'dark';
  storage[`firebreak:page:1:test:${'a'.repeat(32)}`] = "a plugin's record";
  const tabs = [openTab({}, storage, endpoint), openTab({}, storage, endpoint)];
  for (const { client } of tabs) {
    client.setUser({ email: 'someone@example.test' });
    client.captureException('sent');
    await elapse(100);
    client.captureException('waiting');
  }

  tabs[0].client.setConsent(false);
  expect(signals.map(({ aborted }) => aborted)).toEqual([true, true]);
  expect({ ...storage }).toEqual({ theme: 'dark' });
  endpoint.up();
  for (const { client, signal } of tabs) {
    expect(await client.flush()).toEqual({ delivered: 0, pending: 0, dropped: 2 });
    client.captureException('later');
    signal('gone');
    await client.close();
  }
  expect(endpoint.requests).toHaveLength(2);
  expect({ ...storage }).toEqual({ theme: 'dark' });
});

test('what was erased stays erased when consent comes back', async () => {
  const { client, endpoint } = openTab();
  client.captureException('erased');
  client.setConsent(false);
  client.setConsent(true);
  client.captureException('new');
  await client.flush();
  expect(endpoint.messages()).toEqual(['new']);
  expect(endpoint.dropped()).toEqual({});
});
