import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  errorEvent,
  feedbackEvent,
  fullErrorEvent,
  recoveryEvent,
  sessionEvent,
  vitalEvent,
} from '../../../../server/src/fixtures/batches';
import { ago, connectTo, inGroup, openTestStore, times } from '../../fixtures/store';
import { fit, MAX_EVENT_BYTES } from './fit';

it('stores nothing of a batch that fails', async () => {
  const { save, list } = openTestStore();
  await expect(save(errorEvent(), errorEvent({ extra: { id: 1n } }))).rejects.toThrow(TypeError);
  expect(list().empty).toBe(true);
});

describe('a reduced report', () => {
  const pair = (groupId = 'vague') => {
    const full = inGroup('a', { user: { id: 7 }, count: 2 });
    return [inGroup(groupId, { id: full.id, reduced: true }, ''), full];
  };

  it.each([
    [[0, 1], 'vague'],
    [[1, 0], 'vague'],
    [[0, 0, 1, 0, 1], 'vague'],
    [[0, 1], 'a'],
  ])('gives way to the full one, in the order %j and from the group %s', async (order, groupId) => {
    const { save, list, store } = openTestStore();
    const events = pair(groupId);
    for (const index of order) await save(events[index]);
    expect(list().groups).toMatchObject([
      { id: 'a', message: 'boom', origin: '', count: 2, users: 1 },
    ]);
    expect(store.detail('a').event).toEqual(events[1]);
  });

  it('is marked while it stands alone, and takes no message from a group that has one', async () => {
    const { save, groupOf } = openTestStore();
    await save(pair()[0], inGroup('a', ago(1)), pair('a')[0]);
    expect(groupOf('vague').origin).toBe('reduced');
    expect(groupOf('a')).toMatchObject({ message: 'boom', origin: '', count: 2 });
  });
});

describe('the size of an event', () => {
  const huge = 'é'.repeat(900_000);
  const wide = Object.fromEntries(
    times(60, (key) => [key, times(60, () => times(60, () => 'xx'))]),
  );

  it.each([
    [
      'session',
      sessionEvent({ contexts: { huge }, tags: { [huge]: huge }, release: huge, url: huge }),
    ],
    ['session', sessionEvent({ contexts: wide, user: { id: 7, wide } })],
    ['vital', vitalEvent({ metricId: huge, sessionId: huge })],
    ['recovery', recoveryEvent('a', { boundary: huge })],
    ['feedback', feedbackEvent({ message: huge })],
    ['error', fullErrorEvent({ extra: wide })],
    [
      'error',
      errorEvent({
        exceptions: times(100, () => ({
          name: 'E',
          message: huge.slice(-20_000),
          stack: huge.slice(-20_000),
        })),
      }),
    ],
  ])('is capped for a %s', (type, event) => {
    const fitted = fit(event);
    expect(Buffer.byteLength(fitted.body)).toBeLessThanOrEqual(MAX_EVENT_BYTES[type]);
    expect(fitted.event).toMatchObject({ id: event.id, type, trimmed: true });
  });

  it('costs an error its longest text, and not its stack, user or breadcrumbs', async () => {
    const trimmed = [];
    const { save, store, file } = openTestStore({ onTrim: (type) => trimmed.push(type) });
    const { extra, ...rest } = fullErrorEvent({ groupId: 'a' });
    await save(
      { ...rest, extra: { ...extra, huge } },
      sessionEvent({ release: huge }),
      errorEvent(),
    );
    expect(store.detail('a').event).toMatchObject({ ...rest, extra, trimmed: true });
    expect(trimmed).toEqual(['error', 'session']);
    expect(connectTo(file).value('SELECT sum(bytes) FROM stored')).toBeLessThan(50_000);
  });
});

it("keeps each group's sums equal to its stored events, whatever arrives in whatever order", async () => {
  const { save, store, file } = openTestStore();
  const database = connectTo(file);
  const id = (index) => String(index).padStart(32, '0');
  const step = fc.record({
    kind: fc.constantFrom('error', 'reduced', 'server', 'browser', 'recovery', 'erase', 'delete'),
    index: fc.nat(400),
    group: fc.constantFrom('a', 'b', 'c'),
    user: fc.constantFrom('u1', 'u2', 'u3', undefined),
    count: fc.integer({ min: 1, max: 3 }),
    hours: fc.constantFrom(0, 0, 30),
  });
  for (const { kind, index, group, user, count, hours } of fc.sample(step, {
    numRuns: 500,
    seed: 1,
  })) {
    const fields = {
      id: id(index),
      count,
      user: user && { id: user },
      pageBroken: count === 2,
      ...ago(hours),
    };
    const tags = kind === 'server' || kind === 'browser' ? { twin: group, side: kind } : undefined;
    if (kind === 'erase') await (index < 80 && store.eraseUser(user ?? 'u1'));
    else if (kind === 'delete') await (index < 40 && store.deleteGroup(group));
    else if (kind === 'recovery') await save(recoveryEvent(id(index)));
    else
      await save(
        inGroup(kind === 'browser' ? 'lone' : group, {
          ...fields,
          tags,
          reduced: kind === 'reduced',
        }),
      );

    expect(
      database.all(`SELECT id, count, broken, users, recovered,
        (SELECT total(count) FROM trend WHERE group_id = id AND span = 4) AS trend
        FROM groups WHERE count != 0 ORDER BY id`),
    ).toEqual(
      database.all(`SELECT group_id AS id, sum(count) AS count, total(count * (impact IS 'broken')) AS broken,
        count(DISTINCT nullif(user, '')) AS users, total(recovered) AS recovered, sum(count) AS trend
        FROM errors WHERE count > 0 GROUP BY 1 ORDER BY 1`),
    );
  }
  expect(database.value('SELECT sum(events) FROM buckets')).toBe(
    database.value('SELECT count(*) FROM events'),
  );
  expect(database.value('SELECT count(*) FROM errors')).toBeGreaterThan(10);
});
