import { describe, expect, it } from 'vitest';
import { batchOf } from '../../../../server/src/fixtures/batches';
import { ago, HOUR, inGroup, NOW, openTestStore, stopTheClock } from '../../fixtures/store';

stopTheClock();

describe('the list', () => {
  it('sums occurrences and counts users, within the filters', async () => {
    const { save, list } = openTestStore();
    await save(
      inGroup('a', { count: 5, release: '2', user: { id: 1 } }),
      inGroup('a', { ...ago(2), count: 2, release: '2', sessionId: 'anonymous' }),
      inGroup('a', { ...ago(30), release: '1', user: { id: 1 } }, 'older wording'),
      inGroup('a', { ...ago(30), release: '1', user: { id: 2 } }),
    );
    const [all] = list().groups;
    expect(all).toMatchObject({
      message: 'boom',
      count: 9,
      users: 3,
      release: '2',
      firstSeen: NOW - 30 * HOUR,
      lastSeen: NOW,
    });
    expect(all.trend.counts.filter(Boolean)).toEqual([2, 2, 5]);
    expect(list({ release: '1' }).groups).toMatchObject([
      { count: 2, users: 2, lastSeen: NOW - 30 * HOUR },
    ]);
    const [today] = list({ period: '24h' }).groups;
    expect(today).toMatchObject({ count: 7, users: 2 });
    expect(today.trend.counts).toEqual([...Array(21).fill(0), 2, 0, 5]);
  });

  it('counts a resent id once, and its drop counts too', async () => {
    const { store, list } = openTestStore();
    const batch = batchOf([inGroup('a', { count: 3 })], { dropped: { noise: 2 } });
    await store.save(batch);
    await store.save(batch);
    await store.save(batchOf([], { dropped: { noise: 1 } }));
    expect(list().groups[0].count).toBe(3);
    expect(store.health().dropped).toEqual([{ reason: 'noise', count: 3 }]);
  });

  it('searches text literally, and by user and event id', async () => {
    const { save, idsFor, list } = openTestStore();
    const wanted = inGroup(
      'a',
      { user: { id: 'u-9' }, boundary: 'Cart' },
      "Größe is 100% 'wrong'\0 after \ud800",
    );
    await save(wanted, inGroup('b'));
    for (const search of ['GRÖßE', '%', "'wrong'", 'cart after', 'u-9', wanted.id.slice(0, 8)]) {
      expect(idsFor({ search }), search).toEqual(['a']);
    }
    expect(idsFor({ search: '_' })).toEqual([]);
    expect(list({ search: wanted.id }).groups[0].matchedEvent).toBe(wanted.id);
  });

  it('filters, sorts and pages', async () => {
    const { save, idsFor, list } = openTestStore();
    await save(
      inGroup('old', { ...ago(9), category: 'network' }),
      inGroup('old'),
      inGroup('big', { ...ago(5), count: 9, environment: 'staging' }),
      inGroup('new', ago(1)),
    );
    expect(idsFor()).toEqual(['old', 'new', 'big']);
    expect(idsFor({ sort: 'count' })).toEqual(['big', 'old', 'new']);
    expect(idsFor({ sort: 'first-seen' })).toEqual(['new', 'big', 'old']);
    expect(idsFor({ environment: 'staging' })).toEqual(['big']);
    await save(
      ...Array.from({ length: 55 }, (_, index) => inGroup(`n${index}`, { category: 'network' })),
    );
    expect(list({ category: 'network', offset: 50 })).toMatchObject({
      total: 55,
      groups: { length: 5 },
    });
  });

  it('takes an event from the future as one of now', async () => {
    const { save, list } = openTestStore();
    await save(inGroup('a', ago(-47)));
    expect(list().groups[0]).toMatchObject({ firstSeen: NOW, lastSeen: NOW });
  });

  it.each([5, 14, 30])('draws %i days from the sums as it would from the hours', async (days) => {
    const { save, list } = openTestStore();
    const hours = [0, 1, 7, 30, 31, days * 24 - 1];
    await save(...hours.map((it) => inGroup('a', { ...ago(it), count: it + 1 })));
    const { start, stepMs, counts } = list().groups[0].trend;
    const expected = Array(24).fill(0);
    for (const it of hours) expected[Math.floor((NOW - it * HOUR - start) / stepMs)] += it + 1;
    expect(counts).toEqual(expected);
    expect(24 * stepMs).toBeLessThanOrEqual(days * 24 * HOUR * 1.7);
  });

  it('tells a broken page from an uncaught error on an intact one', async () => {
    const { save, list, idsFor } = openTestStore();
    const uncaught = { handled: false, source: 'onerror' };
    await save(
      inGroup('a', { pageBroken: true, count: 2 }),
      inGroup('a', { ...uncaught, release: '2' }),
      inGroup('a'),
      inGroup('server', { ...uncaught, tags: { side: 'server' } }),
      inGroup('cancelled', { ...uncaught, category: 'cancelled' }),
    );
    expect(list({ sort: 'count' }).groups).toMatchObject([
      { count: 4, broken: 2, uncaught: 1 },
      { broken: 0, uncaught: 0 },
      { broken: 0, uncaught: 0, origin: 'server', users: 0 },
    ]);
    expect(list({ release: '2' }).groups).toMatchObject([{ broken: 0, uncaught: 1 }]);
    expect([idsFor({ search: 'page:broken' }), idsFor({ search: 'page:intact' })]).toEqual([
      ['a'],
      ['a'],
    ]);
  });

  it('titles a failed request by its method, path and status', async () => {
    const { save, list } = openTestStore();
    const request = { method: 'PUT', url: 'https://app.test/api/orders/7', status: 500 };
    await save(inGroup('a', { request, category: 'http' }, 'Request failed with status code 500'));
    expect(list({ search: 'orders/7 status:500' }).groups).toMatchObject([
      { message: expect.stringContaining('PUT /api/orders/:id → 500') },
    ]);
  });
});
