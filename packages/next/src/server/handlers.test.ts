import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { createHandlers } from './handlers';

const PROXY = { routerKind: 'Pages Router', routePath: '/proxy', routeType: 'proxy' };
const request = (path: string, headers = {}) => ({ path, method: 'GET', headers });

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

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
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const { hops, direct, onRequestError } = await onEdge(listener);
  await onRequestError(new Error('Down'), request('/account'), PROXY);
  await onRequestError(new Error('Down again'), hops[0], PROXY);
  expect(hops).toHaveLength(1);
  expect(direct).toMatchObject([{ exceptions: [{ message: 'Down' }] }]);
  expect(warn.mock.calls).toEqual([
    [expect.stringMatching(/answered \d+.*through your middleware/)],
  ]);
});

/** Stands in for Vercel under its standard protection, for an app with no destination on the edge. */
function onVercel(variables: Record<string, string>) {
  const all = {
    NEXT_RUNTIME: 'edge',
    FIREBREAK_BUILT_ENDPOINT: '/api/errors',
    VERCEL_URL: 'shop-1a2b.vercel.test',
    VERCEL_PROJECT_PRODUCTION_URL: 'shop.test',
    ...variables,
  };
  for (const [name, value] of Object.entries(all)) vi.stubEnv(name, value);
  const [arrivals, logged]: string[][] = [[], []];
  vi.spyOn(globalThis, 'fetch').mockImplementation(async (url, { headers }: any) => {
    const { host } = new URL(String(url));
    const bypass = headers['x-vercel-protection-bypass'];
    if (host !== 'shop.test' && bypass !== 'right') return new Response('Log in', { status: 401 });
    arrivals.push(`${host} ${bypass}`);
    return Response.json({ accepted: 1 });
  });
  for (const level of ['warn', 'error'] as const) {
    vi.spyOn(console, level).mockImplementation((line) => logged.push(line));
  }
  const { onRequestError } = createHandlers();
  const fail = (message) => onRequestError(new Error(message), request('/account'), PROXY);
  return { arrivals, logged, fail };
}

test.each([
  ['preview', 'right', 'shop-1a2b.vercel.test right'],
  ['production', '', 'shop.test undefined'],
  ['production', 'revoked', 'shop.test undefined'],
])('on a protected %s with the bypass %j, the report arrives', async (stage, secret, arrival) => {
  const { arrivals, logged, fail } = onVercel({
    VERCEL_ENV: stage,
    VERCEL_AUTOMATION_BYPASS_SECRET: secret,
  });
  await fail('Down');
  expect({ arrivals, logged }).toEqual({ arrivals: [arrival], logged: [] });
});

test('a protected preview says once why no report arrives, and logs each', async () => {
  const { arrivals, logged, fail } = onVercel({ VERCEL_ENV: 'preview' });
  await fail('Down');
  await fail('Out');
  expect(arrivals).toEqual([]);
  expect(logged).toEqual([
    expect.stringMatching(
      /vercel\.test\/api\/errors answered 401.*Protection Bypass for Automation/,
    ),
    expect.stringContaining('"message":"Down"'),
    expect.stringContaining('"message":"Out"'),
  ]);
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
