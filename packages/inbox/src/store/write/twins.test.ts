import { describe, expect, it } from 'vitest';
import { feedbackEvent, recoveryEvent } from '../../../../server/src/fixtures/batches';
import { ago, CHROME, inGroup, openTestStore, stopTheClock, times } from '../../fixtures/store';

stopTheClock();

const thrown = (message, frames = []) => [
  { name: 'Error', message, props: { digest: '123' }, frames },
];
const server = (fields = {}) =>
  inGroup('orders', {
    sessionId: 'the process',
    tags: { side: 'server', route: '/orders/[id]' },
    exceptions: thrown('Order 7 has no lines', [{ file: 'app/orders.ts', line: 3, inApp: true }]),
    ...fields,
  });
const browser = (fields = {}) =>
  inGroup('react', {
    user: { id: 'u1' },
    pageBroken: true,
    breadcrumbs: [{ timestamp: 1, message: 'button#open' }],
    exceptions: thrown('Minified React error #441'),
    ...fields,
  });

describe.each(['server', 'browser'])('with the %s first', (first) => {
  async function arrive(ofServer, ofBrowser, options = {}) {
    const inbox = openTestStore(options);
    const steps = [
      () => inbox.saveFrom('node', ...ofServer),
      () => inbox.saveFrom(CHROME, ...ofBrowser),
    ];
    for (const step of first === 'server' ? steps : steps.reverse()) await step();
    return inbox;
  }

  it("the two are one occurrence, with the server's error and the browser's visitor", async () => {
    const [s, b] = [server(), browser()];
    const about = [feedbackEvent({ errorId: b.id }), recoveryEvent(b.id)];
    const { store, list, idsFor, save } = await arrive([s], [b, ...about]);
    await save(s, b);

    expect(list().groups).toMatchObject([
      {
        id: 'orders',
        message: 'Order 7 has no lines',
        culprit: 'app/orders.ts:3',
        route: '/orders/[id]',
      },
    ]);
    expect(store.detail('orders')).toMatchObject({
      group: { count: 1, users: 1, broken: 1, recoveries: { recovered: 1, total: 1 } },
      event: { id: b.id, exceptions: s.exceptions, user: b.user, breadcrumbs: b.breadcrumbs },
      twin: { serverId: s.id },
      ...{ userAgent: CHROME, olderId: undefined, newerId: undefined },
      feedback: [{ message: 'I pressed Pay' }],
    });
    for (const search of ['no lines', 'user:u1 route:/orders/[id]', 'browser:chrome', s.id, b.id]) {
      expect(idsFor({ search }), search).toEqual(['orders']);
    }
    expect(store.detail('orders', s.id).event.id).toBe(b.id);
    expect(store.health().releases).toMatchObject([{ errors: 1 }]);
  });

  it.each([
    // Server events, the count of each, browser events, and the occurrences that they make.
    [3, 1, 3, 3],
    [3, 1, 1, 3],
    [1, 3, 3, 3],
    [1, 5, 2, 5],
    [1, 1, 3, 3],
  ])(
    '%i server event(s) of count %i and %i twin(s) are %i',
    async (servers, count, browsers, total) => {
      const { list } = await arrive(
        times(servers, () => server({ count })),
        times(browsers, (id) => browser({ user: { id } })),
      );
      expect(list().groups).toMatchObject([{ id: 'orders', count: total, users: browsers }]);
    },
  );

  it('the same key an hour apart is two failures', async () => {
    const { idsFor } = await arrive([server(ago(1))], [browser()]);
    expect(idsFor()).toEqual(['react', 'orders']);
  });

  it('one alert tells of the real error', async () => {
    const { store } = await arrive([server()], [browser()], { spikeEvents: 100 });
    expect(await store.takeAlerts()).toMatchObject([{ kind: 'new', groupId: 'orders' }]);
    expect(store.statistics().groups.open).toBe(1);
  });

  it("erasing the visitor takes the server's side too", async () => {
    const { store, list } = await arrive([server()], [browser()]);
    expect(await store.eraseUser('u1')).toBe(2);
    expect([list().empty, store.statistics().events.error]).toEqual([true, 0]);
  });
});

it("gives an unpaired twin the server's error, but not another request's user", async () => {
  const { save, store } = openTestStore();
  const anonymous = browser({ user: undefined });
  await save(server({ user: { id: 'u1' }, extra: { order: 7 } }), browser(), anonymous);
  const { event } = store.detail('orders', anonymous.id);
  expect([event.exceptions[0].message, event.user, event.extra]).toEqual([
    'Order 7 has no lines',
    undefined,
    {},
  ]);
});

it("still shows the error when eviction has left only the server's side", async () => {
  const { save, store } = openTestStore({ retention: { events: 1 } });
  await save(browser(), server());
  expect(store.detail('orders')).toMatchObject({
    group: { count: 1 },
    event: { sessionId: 'the process' },
  });
});
