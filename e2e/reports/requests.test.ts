import { describe, expect, test } from 'vitest';
import { requestKey } from '../../packages/report/src';
import { SERVER_TRACE } from './api';
import { chromiumReports, headline } from './page';

const run = chromiumReports();
const APP_TRACE = '4bf92f3577b34da6a3ce929d0e0e4736';
const withPlugin = { options: 'plugins: [plugins.requests()]' };
const fail = (client: string, url: string, more = '') =>
  `await unhandled(clients['${client}']('${url}', ${more}))`;

describe.each([
  ['axios', 'AxiosError: POST /api/orders/:id → 500', true],
  ['axios over fetch', 'AxiosError: POST /api/orders/:id → 500', true],
  ['ky', 'HTTPError: POST /api/orders/:id → 500', true],
  ['ofetch', 'FetchError: POST /api/orders/:id → 500', true],
  ['graphql-request', 'Error: POST /api/orders/:id (Save) → 500', false],
  ['apollo', 'ServerError: POST /api/orders/:id → 500', false],
  ['rtk', 'Error: POST /api/orders/:id → 500: Out of stock', false],
  ['response', 'Response: POST /api/orders/:id → 500', false],
])('%s', (client, title, knowsMethod) => {
  const code = fail(client, '/api/orders/7?coupon=PRIVATE');

  test('gives its request, and nothing of what was sent', async () => {
    const [event, ...others] = await run(code);
    expect(others).toEqual([]);
    expect(event).toMatchObject({
      category: 'http',
      request: { url: expect.stringMatching(/\/api\/orders\/7\?coupon=$/), status: 500 },
    });
    expect(headline(event)).toBe(knowsMethod ? title : title.replace('POST ', ''));
    expect(event.traceId).toBe(knowsMethod ? APP_TRACE : undefined);
    expect(JSON.stringify(event)).not.toContain('PRIVATE');
  });

  test('has its method and trace with requests()', async () => {
    const [event] = await run(code, withPlugin);
    const isApollo = client === 'apollo';
    expect(headline(event)).toBe(isApollo ? title.replace('→', '(Save) →') : title);
    expect(event.traceId).toBe(APP_TRACE);
    expect(event.breadcrumbs).toHaveLength(1);
  });

  test('leaks nothing when it is wrapped, logged or attached, even with `scrub: false`', async () => {
    const events = await run(
      `const error = await clients['${client}']('/api/graphql').catch((error) => error);
      sdk.addBreadcrumb({ data: { error } });
      sdk.captureException(new Error('Not saved: ' + error.message, { cause: error }), { extra: { error } });
      console.error('Not saved', error)`,
      { options: 'scrub: false, plugins: [plugins.consoleCapture()]' },
    );
    expect(events).toHaveLength(2);
    expect(events[0].request.status).toBe(500);
    expect(JSON.stringify(events)).not.toContain('PRIVATE');
  });
});

test('endpoints and statuses are reported apart, with what the server said', async () => {
  const urls = ['/api/orders/7', '/api/users/7', '/api/orders/8?status=403'];
  const events = await run(urls.map((url) => `await unhandled(axios.put('${url}'))`).join(';'));
  expect(events.map(requestKey)).toEqual([
    'PUT /api/orders/:id → 500',
    'PUT /api/users/:id → 500',
    'PUT /api/orders/:id → 403',
  ]);
  expect(events[0].exceptions[0].props.response.data).toEqual({ message: 'Out of stock' });
});

test.each(['graphql-request', 'apollo'])(
  '%s: errors in a 200 go by their words',
  async (client) => {
    const events = await run(
      ['No order 7', 'Variable "$d" got invalid value "PRIVATE"']
        .map((said) => fail(client, `/api/graphql?status=200&say=${encodeURIComponent(said)}`))
        .join(';'),
      withPlugin,
    );
    expect(events.map(requestKey)).toEqual([
      'POST /api/graphql (Save) → 200: No order #',
      'POST /api/graphql (Save) → 200: Variable "$d" got invalid value',
    ]);
    expect(JSON.stringify(events)).not.toContain('PRIVATE');
  },
);

test.each([
  ['axios', '?drop', '', 'no response'],
  ['ofetch', '?drop', '', 'no response'],
  ['rtk', '?drop', '', 'no response'],
  ['axios', '?hang', '{ timeout: 20 }', 'timeout'],
  ['ky', '?hang', '{ timeout: 20 }', 'timeout'],
  ['ofetch', '?hang', '{ timeout: 20 }', 'timeout'],
])('%s with no answer (%s) is a network failure', async (client, query, more, outcome) => {
  const [event] = await run(fail(client, `/api/cart${query}`, more), withPlugin);
  expect(event.category).toBe('network');
  expect(headline(event)).toMatch(new RegExp(`: POST /api/cart → ${outcome}$`));
});

test.each(['axios', 'ky', 'ofetch'])(
  'a request of %s that is aborted is cancelled',
  async (client) => {
    const [event] = await run(`
    const controller = new AbortController();
    setTimeout(() => controller.abort(), 20);
    ${fail(client, '/api/cart?hang', '{ signal: controller.signal }')}`);
    expect(event.category).toBe('cancelled');
    expect(requestKey(event)).toBeUndefined();
  },
);

test("axios's base URL is part of a request that got no answer", async () => {
  const [event] = await run(
    `await unhandled(axios.create({ baseURL: '/api/' }).get('/cart?drop'))`,
  );
  expect(event.request).toEqual({ method: 'GET', url: '/api/cart?drop' });
});

test('an axios response that is attached by hand leaves its request behind', async () => {
  const [event] = await run(`
    const response = await clients.axios('/api/cart?status=200');
    sdk.captureMessage('Odd answer', { extra: { response } })`);
  expect(event.extra.response).toMatchObject({ status: 200 });
  expect(JSON.stringify(event)).not.toContain('PRIVATE');
});

describe('traceId', () => {
  const META_TRACE = 'bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb2';
  const meta = (id: string) =>
    `document.head.insertAdjacentHTML('beforeend', '<meta name="traceparent" content="00-${id}-00f067aa0ba902b7-01">');`;
  const plain = `sdk.captureMessage('plain')`;

  test.each([
    ['nothing', plain, '/', undefined],
    ["the page's Server-Timing", plain, '/?timing', SERVER_TRACE],
    ['a meta tag', meta(META_TRACE) + plain, '/?timing', META_TRACE],
    ['no meta tag of zeros', meta('0'.repeat(32)) + plain, '/', undefined],
    [
      "the answer's Server-Timing",
      `${meta(META_TRACE)} await unhandled(axios.get('/api/cart?timing'))`,
      '/',
      SERVER_TRACE,
    ],
    [
      'the caller',
      `await clients.axios('/api/cart').catch((error) => sdk.captureException(error, { traceId: '${META_TRACE}' }))`,
      '/?timing',
      META_TRACE,
    ],
  ])('comes from %s', async (_, code, path, traceId) => {
    const [event] = await run(code, { path });
    expect(event.traceId).toBe(traceId);
  });
});
