import type { Connect, Plugin } from 'vite';

const orders = [
  { id: 1042, item: 'Huila, 6 kg', status: 'Roasting', email: 'orders@cafe.example' },
  { id: 1041, item: 'Sidama, 12 kg', status: 'Packed', email: 'bar@hotel.example' },
  { id: 1040, item: 'House blend, 20 kg', status: 'Shipped', email: 'desk@office.example' },
  { id: 1039, item: 'Nyeri, 3 kg', status: 'Shipped', email: 'shop@bakery.example' },
];

type Answer = [status: number, body: unknown];

let deliveryCalls = 0;

const ANSWERS: Record<string, () => Answer> = {
  'GET /api/orders': () => [200, orders],
  'GET /api/orders/1042': () => [200, orders[0]],
  'GET /api/orders/1041': () => [200, orders[1]],
  'GET /api/orders/1040': () => [500, { message: 'The order store timed out' }],
  'GET /api/orders/1039': () => [200, { ...orders[3], email: null }],
  'PUT /api/orders/1042': () => [500, { message: 'The label printer is out of paper' }],
  'DELETE /api/orders/1042': () => [403, { message: 'Only a manager can cancel an order' }],
  'GET /api/stock': () => [503, { message: 'The warehouse is being counted' }],
  'POST /api/exports': () => [502, { message: 'The export service is unreachable' }],
  'GET /api/deliveries': () => (deliveryCalls++ % 2 ? [200, { today: 7 }] : [503, {}]),
};

const answer: Connect.NextHandleFunction = ({ method, url = '' }, response, next) => {
  if (!url.startsWith('/api/') || url.startsWith('/api/errors')) return next();
  const [status, body] = ANSWERS[`${method} ${url}`]?.() ?? [404, { message: 'Not found' }];
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
};

/** The example's backend, which is having a bad day. */
export const mockApi = (): Plugin => ({
  name: 'mock-api',
  configureServer: ({ middlewares }) => void middlewares.use(answer),
  configurePreviewServer: ({ middlewares }) => void middlewares.use(answer),
});
