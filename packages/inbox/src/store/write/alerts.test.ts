import { expect, it, vi } from 'vitest';
import { ago, HOUR, inGroup, openTestStore, stopTheClock, times } from '../../fixtures/store';

stopTheClock();

function setUp(file?) {
  const inbox = openTestStore({ spikeEvents: 100 }, file);
  async function alertsAfter(...events) {
    await inbox.save(...events);
    return (await inbox.store.takeAlerts()).map(({ kind, groupId }) => `${kind} ${groupId}`);
  }
  return { ...inbox, alertsAfter };
}

it('tells of a new error and of a regression once each, also across a restart', async () => {
  const first = setUp();
  await first.save(inGroup('a'), inGroup('a'));
  first.store.close();
  const { store, alertsAfter } = setUp(first.file);
  expect(await alertsAfter(inGroup('a'))).toEqual(['new a']);
  expect(await alertsAfter(inGroup('a'))).toEqual([]);
  await store.decide('a', 'resolved');
  expect(await alertsAfter(inGroup('a'), inGroup('a'))).toEqual(['regression a']);
  expect(await alertsAfter(inGroup('a'))).toEqual([]);
});

it('tells of a spike once a day, at ten times the usual rate', async () => {
  const { alertsAfter } = setUp();
  const steadily = times(30, (hours) => inGroup('steady', { ...ago(29 - hours), count: 80 }));
  expect(await alertsAfter(...steadily, inGroup('rare', ago(20)))).toEqual([
    'new steady',
    'new rare',
  ]);
  expect(
    await alertsAfter(inGroup('rare', { count: 99 }), inGroup('steady', { count: 900 })),
  ).toEqual([]);
  expect(await alertsAfter(inGroup('rare'), inGroup('steady', { count: 600 }))).toEqual([
    'spike rare',
    'spike steady',
  ]);
  expect(await alertsAfter(inGroup('rare', { count: 5000 }))).toEqual([]);
  vi.advanceTimersByTime(48 * HOUR);
  expect(await alertsAfter(inGroup('rare', { count: 100 }))).toEqual(['spike rare']);
});

it('says nothing of noise, notes, ignored errors or old tabs', async () => {
  const { store, alertsAfter } = setUp();
  await alertsAfter(inGroup('ignored'), inGroup('fixed', { release: '1' }));
  await store.decide('ignored', 'ignored');
  await store.decide('fixed', 'resolved');
  const count = 500;
  expect(
    await alertsAfter(
      inGroup('bot', { count, category: 'bot' }),
      inGroup('advert', { count, category: 'third-party' }),
      inGroup('abort', { count, category: 'cancelled' }),
      inGroup('note', { count, level: 'info' }),
      inGroup('ignored', { count, release: '2' }),
      inGroup('fixed', { count, release: '1' }),
    ),
  ).toEqual([]);
});

it('lets a reduced report wait for the full one, but not for ever', async () => {
  const { alertsAfter } = setUp();
  const full = inGroup('a');
  const reduced = { reduced: true };
  expect(
    await alertsAfter(inGroup('vague', { ...reduced, id: full.id }), inGroup('lost', reduced)),
  ).toEqual([]);
  expect(await alertsAfter(full)).toEqual(['new a']);
  vi.advanceTimersByTime(15_000);
  expect(await alertsAfter()).toEqual(['new lost']);
});

it('raises none unless asked, so that a hook added later hears no backlog', async () => {
  const { save, store } = openTestStore();
  await save(inGroup('a'));
  expect(store.hasDueAlerts()).toBe(false);
});

it("tells of an error when a person first meets it, and a crawler's visit changes nothing", async () => {
  const { store, alertsAfter, groupOf } = setUp();
  const crawled = (count = 1) => inGroup('a', { category: 'bot', sessionId: 'crawler', count });
  expect(await alertsAfter(crawled(500))).toEqual([]);
  expect(await alertsAfter(inGroup('a'))).toEqual(['new a']);
  await store.decide('a', 'resolved');
  expect(await alertsAfter(crawled())).toEqual([]);
  expect(groupOf('a')).toMatchObject({
    status: 'resolved',
    category: '',
    count: 502,
    noise: 501,
    users: 1,
  });
  expect(store.health().releases).toMatchObject([{ errors: 1 }]);
});
