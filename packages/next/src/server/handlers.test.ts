import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { createHandlers } from './handlers';

const PROXY = { routerKind: 'Pages Router', routePath: '/proxy', routeType: 'proxy' };
const request = (path: string, headers = {}) => ({ path, method: 'GET', headers });

afterEach(() => vi.unstubAllEnvs());

/** Handlers on the edge runtime, in an app whose own server answers with `listener`. */
async function onEdge(listener: RequestListener) {
  const hops: any[] = [];
  const server = createServer((incoming, response) => {
    hops.push(request(incoming.url!, incoming.headers));
    listener(incoming, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  vi.stubEnv('NEXT_RUNTIME', 'edge');
  vi.stubEnv('VERCEL_URL', '');
  vi.stubEnv('__NEXT_PRIVATE_ORIGIN', `http://127.0.0.1:${(server.address() as any).port}`);
  vi.stubEnv('FIREBREAK_BUILT_ENDPOINT', '/api/errors');
  const direct: any[] = [];
  return { hops, direct, ...createHandlers({ forward: ({ events }) => direct.push(...events) }) };
}

test("the edge runtime hands its report to the app's own route", async () => {
  const { hops, direct, onRequestError } = await onEdge((_, response) =>
    response.end('{"accepted":1}'),
  );
  await onRequestError(new Error('Down'), request('/account'), PROXY);
  expect(hops).toMatchObject([{ path: '/api/errors' }]);
  expect(direct).toEqual([]);
});

test.each<[string, RequestListener]>([
  ['fails', (_, response) => response.writeHead(500).end()],
  ['redirects to a login', (_, response) => response.writeHead(307, { location: '/in' }).end()],
  ['shows a login', (_, response) => response.end('<p>Sign in')],
])('if middleware %s for that route, the report goes straight out, once', async (_, listener) => {
  const { hops, direct, onRequestError } = await onEdge(listener);
  await onRequestError(new Error('Down'), request('/account'), PROXY);
  await onRequestError(new Error('Down again'), hops[0], PROXY);
  expect(hops).toHaveLength(1);
  expect(direct).toMatchObject([{ exceptions: [{ message: 'Down' }] }]);
});

test('a route that takes reports on the edge runtime says what to change', async () => {
  const { POST } = await onEdge(() => {});
  await expect(POST(new Request('https://shop.test'))).rejects.toThrow("Remove `runtime = 'edge'`");
});

test.each([
  ['/orders/7?_rsc=1x', 'https://shop.test/shop/orders/7'],
  ['/shop/orders?tab=paid&_rsc=1x', 'https://shop.test/shop/orders?tab='],
  ['/shop?tab=paid', 'https://shop.test/shop?tab='],
  ['/shopping', 'https://shop.test/shop/shopping'],
])('behind a proxy and under a base path, %s is the page %s', async (path, url) => {
  vi.stubEnv('__NEXT_ROUTER_BASEPATH', '/shop');
  const events: any[] = [];
  const { onRequestError } = createHandlers({ forward: (batch) => events.push(...batch.events) });
  const headers = {
    host: 'web:3000',
    'x-forwarded-host': 'shop.test',
    'x-forwarded-proto': 'https,http',
  };
  await onRequestError(new Error('Down'), request(path, headers), PROXY);
  await vi.waitFor(() => expect(events).toMatchObject([{ url }]), 20_000);
});
