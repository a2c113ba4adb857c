import { createSymbolicator } from '@firebreak/server';
import { expect, it, vi } from 'vitest';
import { cartMap, errorEvent, feedbackEvent } from '../../../../server/src/fixtures/batches';
import { ago, openTestStore, stopTheClock, times } from '../../fixtures/store';

stopTheClock();

const ID = (build) => `${String(build).repeat(8)}-2222-4333-8444-555555555555`;
const scriptOf = (build) => `https://app.test/app-${build}.js`;

/** The same bug, in the minified words of one build. */
function thrownIn(build, fields = {}, more = '') {
  const message = `${'abcd'[build]} is not iterable`;
  return errorEvent({
    exceptions: [
      {
        name: 'TypeError',
        message,
        stack: `TypeError: ${message}\n    at x${build} (${scriptOf(build)}:1:20)${more}`,
      },
    ],
    debugIds: Object.fromEntries([1, 2, 3].map((it) => [scriptOf(it), ID(it)])),
    ...fields,
  });
}

function setUp(options = {}) {
  const inbox = openTestStore(options);
  const maps = new Map();
  // A new one each time, so that a deleted map is really gone.
  const symbolicate = (event) =>
    createSymbolicator({ maps: (id) => maps.get(id), onWarning() {} }).symbolicate(event);
  return {
    ...inbox,
    maps,
    async receive(...events) {
      const mapped = await Promise.all(events.map(symbolicate));
      await inbox.save(...mapped);
      return mapped[0].groupId;
    },
    addMap: (build, map = cartMap) => maps.set(ID(build), JSON.stringify(map)),
    apply: () => inbox.store.applyLateMaps(symbolicate),
  };
}

it('maps stored events, merges their groups, and keeps links, feedback and evicted totals', async () => {
  const { store, list, receive, addMap, apply } = setUp({ retention: { events: 40 } });
  addMap(1);
  const mappedId = await receive(thrownIn(1, { user: { id: 0 } }));
  const late = times(60, (id) => thrownIn(2, { ...ago(60 - id), user: { id } }));
  const minifiedId = await receive(...late, feedbackEvent({ errorId: late[0].id }));
  expect(list()).toMatchObject({
    total: 2,
    missingMaps: [{ url: scriptOf(2), debugId: ID(2), events: 39 }],
  });
  expect(await apply()).toBe(0);

  addMap(2);
  expect([await apply(), await apply()]).toEqual([39, 0]);
  expect(list()).toMatchObject({
    groups: [{ id: mappedId, count: 61, users: 60, firstSeen: late[0].timestamp }],
    missingMaps: [],
  });
  expect(store.detail(minifiedId)).toMatchObject({
    group: { id: mappedId },
    feedback: { length: 1 },
  });
  expect(store.detail(minifiedId, late[59].id).event.exceptions[0].frames).toMatchObject([
    { file: 'src/cart.ts', line: 2 },
  ]);
  expect(await store.decide(minifiedId, 'ignored')).toBe(true);
});

it.each([
  // What was decided on the minified group and on the mapped one, in order, and the merged status.
  [[['minified', 'resolved']], 'resolved'],
  [[['minified', 'ignored']], 'ignored'],
  [[['mapped', 'resolved']], 'resolved'],
  [
    [
      ['minified', 'resolved'],
      ['mapped', 'open'],
    ],
    'open',
  ],
  [
    [
      ['mapped', 'ignored'],
      ['minified', 'resolved'],
    ],
    'resolved',
  ],
  [
    [
      ['mapped', 'resolved'],
      ['minified', 'happens'],
    ],
    'regressed',
  ],
  [
    [
      ['minified', 'resolved'],
      ['mapped', 'happens'],
    ],
    'regressed',
  ],
  [
    [
      ['minified', 'resolved'],
      ['minified', 'happens'],
    ],
    'regressed',
  ],
])('after %j the merged error is %s', async (steps, status) => {
  const { store, list, receive, addMap, apply } = setUp();
  addMap(1);
  const builds = { mapped: 1, minified: 2 };
  const ids = { mapped: await receive(thrownIn(1)), minified: await receive(thrownIn(2)) };
  for (const [group, step] of steps) {
    vi.advanceTimersByTime(1000);
    await (step === 'happens' ? receive(thrownIn(builds[group])) : store.decide(ids[group], step));
  }
  addMap(2);
  await apply();
  expect(list().groups).toMatchObject([{ id: ids.mapped, status }]);
});

it('keeps the frames that were mapped with a map that has since been deleted', async () => {
  const { store, maps, receive, addMap, apply } = setUp();
  addMap(1);
  const id = await receive(thrownIn(1, {}, `\n    at y (${scriptOf(2)}:1:20)`));
  maps.clear();
  addMap(2, { ...cartMap, sources: ['src/page.ts'] });
  await apply();
  expect(store.detail(id).event.exceptions[0].frames).toMatchObject([
    { file: 'src/cart.ts' },
    { file: 'src/page.ts' },
  ]);
});

it.each([true, false])(
  'tells of the error once, if its alert was sent before the map came: %s',
  async (wasSent) => {
    const { store, receive, addMap, apply } = setUp({ spikeEvents: 100 });
    await receive(thrownIn(2));
    const before = wasSent ? await store.takeAlerts() : [];
    addMap(2);
    if (wasSent) await receive(thrownIn(2));
    await apply();
    expect([...before, ...(await store.takeAlerts())]).toMatchObject([{ kind: 'new' }]);
  },
);

it("lists the app's missing maps, and not a third party's", async () => {
  const { list, receive } = setUp();
  await receive(
    thrownIn(2, { url: 'https://app.test/' }, '\n    at ad (https://ads.test/a.js:1:1)'),
  );
  expect(list().missingMaps).toMatchObject([{ url: scriptOf(2) }]);
});

it('tells of a regression, and not of a new error, when the merge shows that it is one', async () => {
  const { store, receive, addMap, apply } = setUp({ spikeEvents: 100 });
  await store.decide(await receive(thrownIn(2, ago(1))), 'resolved');
  await store.takeAlerts();
  addMap(2);
  await receive(thrownIn(2));
  await apply();
  expect(await store.takeAlerts()).toMatchObject([{ kind: 'regression' }]);
});
