// @vitest-environment jsdom
import { QueryClient } from '@tanstack/react-query';
import {
  createMemoryHistory,
  createRootRoute,
  createRoute,
  createRouter,
} from '@tanstack/react-router';
import { createMemoryRouter } from 'react-router';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createClient } from '../../init';
import { reactRouter } from './react-router';
import { tanstackQuery } from './tanstack-query';
import { tanstackRouter } from './tanstack-router';

function startClient() {
  const errors: any[] = [];
  const beforeSend = (event) => (errors.push(event), null);
  const client = createClient({ endpoint: '/events', storage: false, beforeSend });
  onTestFinished(client.close);
  return { client, reports: () => client.flush().then(() => errors) };
}

const failing = () => Promise.reject(new Error('down'));

describe('reactRouter', () => {
  test.each([
    [[{ path: '/', children: [{ index: true }] }], '/', '/'],
    [[{ children: [{ path: 'a/', children: [{ path: ':id' }] }] }], '/a/1', '/a/:id'],
    [[{ path: '/a', children: [{ path: '/a/:id/*' }] }], '/a/1/b', '/a/:id/*'],
  ])('joins the paths of nested routes (%#)', async (routes, address, route) => {
    const { client, reports } = startClient();
    client.addPlugin(reactRouter(createMemoryRouter(routes, { initialEntries: [address] })));
    client.captureMessage('note');
    expect(await reports()).toMatchObject([{ tags: { route } }]);
  });

  test("leaves the first load's outcome for RouterProvider, which subscribes later", async () => {
    const router = createMemoryRouter([{ id: 'a', path: '/', loader: failing }]);
    const { subscribe } = router;
    startClient().client.addPlugin(reactRouter(router));
    await vi.waitFor(() => expect(router.state.initialized).toBe(true));
    const provider = vi.fn();
    router.subscribe(provider);
    expect(provider.mock.calls).toMatchObject([
      [router.state, { newErrors: { a: { message: 'down' } } }],
    ]);
    expect(router.subscribe).toBe(subscribe);
  });

  test('reports each failed navigation, and nothing once it is removed', async () => {
    const { client, reports } = startClient();
    const router = createMemoryRouter([{ path: '/' }, { path: '/a', loader: failing }]);
    const { subscribe } = router;
    const remove = client.addPlugin(reactRouter(router));
    for (const step of [1, 2, 3]) {
      if (step === 3) remove();
      await router.navigate('/a');
    }
    expect((await reports()).reduce((sum, { count }) => sum + count, 0)).toBe(2);
    expect(router.subscribe).toBe(subscribe);
  });
});

describe('tanstackRouter', () => {
  async function visitOrder(client?: ReturnType<typeof startClient>['client']) {
    const calls: string[] = [];
    const noting = (name: string) => (value) => (calls.push(name), value);
    const root = createRootRoute();
    const order = createRoute({
      getParentRoute: () => root,
      path: '/orders/$id',
      params: { parse: noting('parse') },
      validateSearch: noting('validateSearch'),
      loaderDeps: () => noting('loaderDeps')({}),
      context: () => noting('context')({}),
      loader: () => void client?.captureMessage('while loading'),
    });
    const history = createMemoryHistory({ initialEntries: ['/orders/1'] });
    const router = createRouter({ routeTree: root.addChildren([order]), history, isServer: false });
    client?.addPlugin(tanstackRouter(router));
    await router.load();
    return calls;
  }

  test("knows the route while it loads, and runs none of the app's code for that", async () => {
    const { client, reports } = startClient();
    const without = await visitOrder();
    expect(without).toContain('context');
    expect(await visitOrder(client)).toEqual(without);
    expect(await reports()).toMatchObject([{ tags: { route: '/orders/$id' } }]);
  });
});

describe('tanstackQuery', () => {
  test.each([
    [['orders', { email: 'a@b.test' }], 'orders'],
    [[['user', 'byId'], { input: 7 }], 'user.byId'],
    [[{ scope: 'private' }], 'unnamed'],
  ])('names a query without its variables (%#)', async (queryKey, query) => {
    const { client, reports } = startClient();
    const queryClient = new QueryClient();
    client.addPlugin(tanstackQuery(queryClient));
    await queryClient.prefetchQuery({ queryKey, queryFn: failing });
    const [{ tags, extra }] = await reports();
    expect([tags, extra]).toEqual([{ query }, undefined]);
  });

  test('reports an earlier failure once however often it is added, and each later one', async () => {
    const { client, reports } = startClient();
    const queryClient = new QueryClient();
    const fetch = () => queryClient.prefetchQuery({ queryKey: ['a'], queryFn: failing });
    const total = async () => (await reports()).reduce((sum, { count }) => sum + count, 0);
    await fetch();
    client.addPlugin(tanstackQuery(queryClient))();
    client.addPlugin(tanstackQuery(queryClient));
    expect(await total()).toBe(1);
    await fetch();
    await client.close();
    expect(await total()).toBe(2);
  });
});
