// @vitest-environment jsdom
import { configureStore, createAsyncThunk } from '@reduxjs/toolkit';
import { createApi, fetchBaseQuery } from '@reduxjs/toolkit/query';
import { expect, onTestFinished, test } from 'vitest';
import { createClient } from '../../init';
import { reduxErrors } from './redux-errors';

function startApp() {
  const errors: any[] = [];
  const client = createClient({
    endpoint: '/events',
    storage: false,
    beforeSend: (event) => (errors.push(event), null),
  });
  onTestFinished(client.close);
  const api = createApi({
    baseQuery: fetchBaseQuery({
      baseUrl: 'https://shop.test/api',
      fetchFn: async (request) =>
        Response.json({}, { status: (request as Request).url.includes('fine') ? 200 : 500 }),
    }),
    endpoints: (build) => ({
      order: build.query({ query: (id) => `orders/${id}` }),
      save: build.mutation({ query: (body) => ({ url: 'orders', method: 'POST', body }) }),
      broken: build.query({
        query: () => 'fine',
        transformResponse: (body: any) => body.rows.length,
      }),
    }),
  });
  const { dispatch } = configureStore({
    reducer: { api: api.reducer },
    middleware: (getDefault) => getDefault().concat(api.middleware, reduxErrors({ client })),
  });
  return { client, dispatch, ...api.endpoints, reports: () => client.flush().then(() => errors) };
}

const loadCart = createAsyncThunk('cart/load', function readCart(cart: any) {
  return cart.items.length;
});

test.each([false, true])('reports what a thunk throws once (unwrapped: %s)', async (unwraps) => {
  const { client, dispatch, reports } = startApp();
  const result = dispatch(loadCart({ coupon: 'PRIVATE' }));
  await (unwraps ? result.unwrap().catch(client.captureException) : result);
  const all = await reports();
  expect(all).toMatchObject([
    {
      count: 1,
      tags: { action: 'cart/load/rejected' },
      exceptions: [{ name: 'TypeError', stack: expect.stringContaining('readCart') }],
    },
  ]);
  expect(JSON.stringify(all)).not.toContain('PRIVATE');
});

test('reports nothing for rejectWithValue, an abort, a false condition or a cached query', async () => {
  const { dispatch, reports, order } = startApp();
  await dispatch(createAsyncThunk('a', (_, { rejectWithValue }) => rejectWithValue('no'))());
  await dispatch(
    createAsyncThunk('b', () => 1, { condition: () => false, dispatchConditionRejection: true })(),
  );
  const slow = dispatch(createAsyncThunk('c', () => new Promise(() => {}))());
  slow.abort();
  await slow;
  await Promise.all([dispatch(order.initiate('fine')), dispatch(order.initiate('fine'))]);
  expect(await reports()).toEqual([]);
});

test("reports each of RTK Query's failures once, with its endpoint and request", async () => {
  const { client, dispatch, reports, order, save, broken } = startApp();
  await dispatch(order.initiate(7)).unwrap().catch(client.captureException);
  await dispatch(save.initiate({ note: 'PRIVATE' }))
    .unwrap()
    .catch(client.captureException);
  await dispatch(broken.initiate(1)).unwrap().catch(client.captureException);
  const all = await reports();
  expect(all).toMatchObject([
    {
      count: 1,
      category: 'http',
      tags: { endpoint: 'order' },
      request: { method: 'GET', url: 'https://shop.test/api/orders/7', status: 500 },
    },
    { count: 1, tags: { endpoint: 'save' }, request: { method: 'POST' } },
    { count: 1, tags: { endpoint: 'broken' }, exceptions: [{ name: 'TypeError' }] },
  ]);
  expect(JSON.stringify(all)).not.toContain('PRIVATE');
});

test('passes on whatever is dispatched', () => {
  const pass = reduxErrors()()((action) => action);
  expect([pass(null), pass('text')]).toEqual([null, 'text']);
});
