import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import {
  batchOf,
  errorEvent,
  feedbackEvent,
  recoveryEvent,
  sessionEvent,
  vitalEvent,
} from '../../../server/src/fixtures/batches';
import { openTestStore } from '../fixtures/store';

const HOUR = 3_600_000;
const NOW = Date.UTC(2026, 5, 1, 12, 30);
const inGroup = (groupId, fields = {}, message?) => errorEvent({ groupId, ...fields }, message);
const ago = (hours) => ({ timestamp: NOW - hours * HOUR });

beforeEach(() => void vi.useFakeTimers({ toFake: ['Date'], now: NOW }));
afterEach(() => void vi.useRealTimers());

describe('the list', () => {
  it('sums occurrences and counts users, within the filters', async () => {
    const { save, list } = await openTestStore();
    save(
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
    const { store, list } = await openTestStore();
    const batch = batchOf([inGroup('a', { count: 3 })], { dropped: { noise: 2 } });
    store.save(batch);
    store.save(batch);
    store.save(batchOf([], { dropped: { noise: 1 } }));
    expect(list().groups[0].count).toBe(3);
    expect(store.health().dropped).toEqual([{ reason: 'noise', count: 3 }]);
  });

  it('searches text literally, and by user and event id', async () => {
    const { save, idsFor, list } = await openTestStore();
    const wanted = inGroup(
      'a',
      { user: { id: 'u-9' }, boundary: 'Cart' },
      "Größe is 100% 'wrong'\0 after \ud800",
    );
    save(wanted, inGroup('b'));
    for (const search of ['GRÖßE', '%', "'wrong'", 'cart after', 'u-9', wanted.id.slice(0, 8)]) {
      expect(idsFor({ search }), search).toEqual(['a']);
    }
    expect(idsFor({ search: '_' })).toEqual([]);
    expect(list({ search: wanted.id }).groups[0].matchedEvent).toBe(wanted.id);
  });

  it('filters, sorts and pages', async () => {
    const { save, idsFor, list } = await openTestStore();
    save(
      inGroup('old', { ...ago(9), category: 'network' }),
      inGroup('old'),
      inGroup('big', { ...ago(5), count: 9, environment: 'staging' }),
      inGroup('new', ago(1)),
    );
    expect(idsFor()).toEqual(['old', 'new', 'big']);
    expect(idsFor({ sort: 'count' })).toEqual(['big', 'old', 'new']);
    expect(idsFor({ sort: 'first-seen' })).toEqual(['new', 'big', 'old']);
    expect(idsFor({ environment: 'staging' })).toEqual(['big']);
    save(
      ...Array.from({ length: 55 }, (_, index) => inGroup(`n${index}`, { category: 'network' })),
    );
    expect(list({ category: 'network', offset: 50 })).toMatchObject({
      total: 55,
      groups: { length: 5 },
    });
  });

  it('reopens a resolved error when it happens again, but not for a late delivery', async () => {
    const { store, save, idsFor } = await openTestStore();
    save(inGroup('a', ago(2)));
    store.setStatus('a', 'resolved');
    save(inGroup('a', ago(1)));
    expect([idsFor({ status: 'open' }), idsFor({ status: 'resolved' })]).toEqual([[], ['a']]);
    vi.advanceTimersByTime(1);
    save(inGroup('a'));
    expect([idsFor({ status: 'open' }), idsFor({ status: 'regressed' })]).toEqual([['a'], ['a']]);
  });

  it("corrects for the sender's clock", async () => {
    const { store, list } = await openTestStore();
    store.save(batchOf([inGroup('a', ago(-47))], { sentAt: NOW + 48 * HOUR }));
    expect(list().groups[0].lastSeen).toBe(NOW - HOUR);
  });
});

it('links recoveries and feedback to their error, whichever arrives first', async () => {
  const { store, save } = await openTestStore();
  const [early, late, lost] = [inGroup('a'), inGroup('a'), inGroup('a')];
  const gaveUp = { outcome: 'gave-up' };
  save(
    recoveryEvent(late.id),
    feedbackEvent({ errorId: late.id }),
    early,
    lost,
    feedbackEvent({ message: 'General' }),
  );
  save(
    late,
    recoveryEvent(early.id, gaveUp),
    recoveryEvent(early.id),
    recoveryEvent(lost.id, gaveUp),
  );
  expect(store.detail('a')).toMatchObject({
    group: { recoveries: { recovered: 2, total: 3 } },
    feedback: [{ message: 'I pressed Pay' }],
  });
  expect(store.health().feedback).toMatchObject([{ message: 'General' }]);
});

it('steps through the events of a group', async () => {
  const { store, save } = await openTestStore();
  const [first, second, third] = [
    inGroup('a', ago(1)),
    inGroup('a'),
    inGroup('a', {}, 'nul \0 and \ud800'),
  ];
  save(second, third, first, inGroup('b'));
  expect(store.detail('a')).toMatchObject({ event: third, olderId: second.id, newerId: undefined });
  expect(store.detail('a', second.id)).toMatchObject({ olderId: first.id, newerId: third.id });
  expect(store.detail('b', first.id)).toBeUndefined();
});

it('gives each release its crash-free sessions and p75 of the last value of each vital', async () => {
  const { store, save } = await openTestStore();
  const session = (sessionId, status) => sessionEvent({ release: '1', sessionId, status });
  const vital = (value, fields = {}) => vitalEvent({ release: '1', value, ...fields });
  save(
    session('a', 'crashed'),
    session('a', 'started'),
    session('b', 'started'),
    session('b', 'errored'),
    session('c', 'started'),
  );
  save(
    vital(100),
    vital(400),
    vital(200),
    vital(300, { metricId: 'm' }),
    vital(5, { metricId: 'm', ...ago(1) }),
  );
  save(inGroup('a', { release: '2', count: 4 }));
  expect(store.health().releases).toMatchObject([
    { release: '2', errors: 4, sessions: 0 },
    { release: '1', sessions: 3, crashedSessions: 1, vitals: { LCP: { p75: 300, samples: 4 } } },
  ]);
});
