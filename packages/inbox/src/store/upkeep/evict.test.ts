import { randomBytes } from 'node:crypto';
import { expect, it, vi } from 'vitest';
import { sessionEvent, vitalEvent } from '../../../../server/src/fixtures/batches';
import { connectTo, HOUR, inGroup, openTestStore, stopTheClock, times } from '../../fixtures/store';

stopTheClock();

const MIB = 2 ** 20;
const storedOf = (file, id) =>
  connectTo(file).value('SELECT count(*) FROM errors WHERE group_id = :id', { id });

it('evicts from the noisiest error, which keeps its status and totals', async () => {
  const { store, save, file, groupOf, evictions } = openTestStore({ retention: { events: 20 } });
  await save(inGroup('rare'), inGroup('rare'), inGroup('fixed'));
  await store.decide('fixed', 'resolved');
  const noisy = times(200, (id) => inGroup('noisy', { user: { id }, count: 2 }, 'loud'));
  await save(...noisy);
  await save(...times(30, () => vitalEvent()));

  expect(['rare', 'fixed', 'noisy'].map((id) => storedOf(file, id))).toEqual([2, 1, 17]);
  expect(groupOf('noisy')).toMatchObject({ count: 400, users: 200 });
  expect(store.detail('noisy').event.id).toBe(noisy.at(-1).id);
  expect(groupOf('fixed').status).toBe('resolved');
  expect(evictions).toEqual([
    { bound: 'events', type: 'error', count: 183, owner: 'TypeError: loud' },
    { bound: 'events', type: 'vital', count: 10, owner: undefined },
  ]);
});

it('knows an error again after all its events have gone', async () => {
  const { store, save, groupOf } = openTestStore({ retention: { events: 5 } });
  await save(inGroup('twice'), inGroup('twice'), ...times(50, (at) => inGroup(`early ${at}`)));
  await save(inGroup('fixed'));
  await store.decide('fixed', 'resolved');
  await save(...times(50, (index) => inGroup(`unique ${index}`)));
  expect(store.detail('twice').event).toBeDefined();
  expect(store.detail('fixed').event).toBeUndefined();
  expect(groupOf('fixed')).toMatchObject({ message: 'boom', status: 'resolved', count: 1 });
  await save(inGroup('fixed'));
  expect(groupOf('fixed')).toMatchObject({ status: 'regressed', count: 2 });
});

it('lets a flood of large sessions push out neither errors nor the sessions of other releases', async () => {
  const { store, save, file } = openTestStore({ retention: { megabytes: 1 } });
  await save(
    ...times(30, () => inGroup('a')),
    ...times(20, (at) => sessionEvent({ release: '1', sessionId: `s${at}` })),
  );
  await save(...times(21, () => sessionEvent({ contexts: { padding: 'x'.repeat(1_000_000) } })));
  await save(...times(600, () => sessionEvent({ contexts: { padding: 'x'.repeat(3500) } })));
  expect(storedOf(file, 'a')).toBe(30);
  expect(store.health().releases).toContainEqual(
    expect.objectContaining({ release: '1', sessions: 20 }),
  );
  expect(store.statistics().bytes).toBeLessThanOrEqual(MIB);
  expect(store.statistics().bytes).toBeGreaterThan(0.8 * MIB);
});

it('takes bytes from the heaviest error, and not from the most frequent', async () => {
  const { store, save, file, groupOf } = openTestStore({ retention: { megabytes: 1 } });
  await save(...times(60, () => inGroup('light')));
  await save(...times(30, () => inGroup('heavy', { extra: { text: 'x'.repeat(100_000) } })));
  expect(storedOf(file, 'light')).toBe(60);
  expect(storedOf(file, 'heavy')).toBeGreaterThan(3);
  expect(groupOf('heavy').count).toBe(30);
  expect(store.statistics().bytes).toBeLessThanOrEqual(MIB);
});

const random = () => randomBytes(100).toString('hex');

it.each([
  ['errors', () => inGroup(random().slice(0, 16), {}, random() + random())],
  ['users', () => inGroup('noisy', { user: { id: random() }, environment: 'e'.repeat(200) })],
  ['releases', () => inGroup('noisy', { release: random() })],
])(
  'stays within its size under a flood of distinct %s, and keeps what was there',
  async (_, make) => {
    const { store, save } = openTestStore({ retention: { megabytes: 1 } });
    await save(inGroup('fixed', { count: 2 }), inGroup('fixed'));
    await store.decide('fixed', 'resolved');
    for (let batch = 0; batch < 20; batch++) await save(...times(100, make));
    expect(store.statistics().bytes).toBeLessThanOrEqual(MIB);
    expect(store.detail('fixed')).toMatchObject({
      group: { status: 'resolved', count: 3 },
      event: { type: 'error' },
    });
  },
);

it('expires events with their totals and text, and remembers only a decision', async () => {
  const { store, save, list, file, groupOf, evictions } = openTestStore({ retention: { days: 1 } });
  await save(...times(250, () => inGroup('open')), inGroup('fixed', { user: { id: 7 } }));
  await store.decide('fixed', 'resolved');
  vi.advanceTimersByTime(23 * HOUR);
  await store.prune();
  expect(list().total).toBe(2);
  vi.advanceTimersByTime(2 * HOUR);
  await store.prune();
  expect(list()).toMatchObject({ empty: true, total: 0 });
  expect(evictions).toEqual([{ bound: 'days', type: 'error', count: 251 }]);
  expect(connectTo(file).all('SELECT id, message, users FROM groups')).toEqual([
    { id: 'fixed', message: '', users: 0 },
  ]);
  await save(inGroup('fixed'));
  expect(groupOf('fixed')).toMatchObject({ status: 'regressed', message: 'boom', count: 1 });
});
