import { describe, expect, test } from 'vitest';
import { requestKey } from '../../packages/report/src';
import { startDataApi } from './data-api';
import { chromiumReports, headline } from './page';

const run = chromiumReports(startDataApi);
const withPlugin = { options: 'plugins: [plugins.requests()]' };
const captured = (call: string) => `${call}.catch((error) => sdk.captureException(error))`;
const inTurn = (...calls: string[]) => calls.map((call) => `await ${captured(call)}`).join(';');
const select = (table: string, columns = '*') =>
  `supabase().from('${table}').select('${columns}').eq('note', 'PRIVATE').single()`;

async function keysOf(code: string, setting?: object) {
  const events = await run(code, setting);
  expect(JSON.stringify(events)).not.toContain('PRIVATE');
  return events.map(requestKey);
}

describe('Supabase', () => {
  test('an error names its table, however it is thrown', async () => {
    const events = await run(`
      await unhandled(${select('orders')}.then(unwrap));
      ${inTurn(`${select('sales_2024')}.throwOnError().then()`, `supabase().rpc('close_day').then(unwrap)`)}`);
    const words = 'Cannot coerce the result to a single JSON object';
    expect(events.map(headline).sort()).toEqual([
      `Error: /rest/v1/orders → 406: ${words}`,
      `Error: /rest/v1/rpc/close_day → 406: ${words}`,
      `PostgrestError: /rest/v1/sales_2024 → 406: ${words}`,
    ]);
    expect(JSON.stringify(events)).not.toContain('PRIVATE');
  });

  test('an earlier failure that the app dealt with is not taken for it', async () => {
    const code = `await ${select('carts')}; ${inTurn(`${select('orders')}.then(unwrap)`)}`;
    expect(await keysOf(code, withPlugin)).toEqual(['GET /rest/v1/orders → 406']);
  });

  test.each([
    ['the one that the error names', 'secret_notes', '/rest/v1/secret_notes → 403'],
    ['none, if the error names neither', 'orders', undefined],
  ])('of two that fail together, it is %s', async (_, table, key) => {
    const both = `Promise.all([${select(table, 'together')}, ${select('carts', 'together')}])`;
    expect(await keysOf(inTurn(`${both}.then(([first]) => unwrap(first))`))).toEqual([key]);
  });

  test('another failure just after it is not put down to the request', async () => {
    const code = `await ${select('orders')};
      sdk.captureException(new TypeError('No rows'));
      sdk.captureException(Object.assign(new Error('Cart is full'), { code: 'FULL' }));
      sdk.captureException('text');
      sdk.captureMessage('Looked for orders')`;
    expect(await keysOf(code)).toEqual([undefined, undefined, undefined, undefined]);
  });
});

test.each(['batch', 'stream'])('tRPC names the procedure that failed in a %s', async (link) => {
  const keys = await keysOf(`
    const api = trpc('${link}');
    await Promise.all([${captured(`api.order.byId.query('PRIVATE')`)}, ${captured('api.cart.total.query(1)')}, api.me.query()]);
    ${inTurn('api.order.byId.query(2)')}`);
  expect([...new Set(keys)].sort()).toEqual(['/trpc/cart.total → 500', '/trpc/order.byId → 404']);
});

describe.each([
  ['graphql-request', ['GetOrder', 'GetCart']],
  ['apollo', ['order', 'cart']],
  ['urql', ['order', 'cart']],
])('%s', (client, names) => {
  const code = inTurn(
    `graphql['${client}']('GetOrder', 'order')`,
    `graphql['${client}']('GetCart', 'cart')`,
  );
  const operationsIn = (keys) => keys.map((key) => /\/graphql \((\w+)\) → 200/.exec(key)?.[1]);

  test('names the operation, or else the field that failed', async () => {
    expect(operationsIn(await keysOf(code))).toEqual(names);
  });

  test('names the operation with requests()', async () => {
    expect(operationsIn(await keysOf(code, withPlugin))).toEqual(['GetOrder', 'GetCart']);
  });
});

test('JSON-RPC names its method with requests()', async () => {
  const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'wallet.pay', params: ['PRIVATE'] });
  const call = `fetch('/jsonrpc', { method: 'POST', body: '${body}' }).then((answer) => answer.json()).then(unwrap)`;
  expect(await keysOf(inTurn(call), withPlugin)).toEqual([
    'POST /jsonrpc (wallet.pay) → 200: No funds',
  ]);
});

test('API clients name their endpoint, whether they throw the answer or an error', async () => {
  const get = (path) => `openapi().GET('${path}', { params: { path: { id: 7 } } }).then(unwrap)`;
  expect(
    await keysOf(
      inTurn(get('/orders/{id}'), get('/users/{id}'), 'generated.order(7)', 'generated.user(7)'),
    ),
  ).toEqual([
    '/shop/orders/:id → 404',
    '/shop/users/:id → 404',
    'GET /orders/{id} → 404',
    'GET /users/{id} → 404',
  ]);
});
