import { index, route } from '@react-router/dev/routes';

export default [
  index('routes/home.tsx'),
  route('orders/:id', 'routes/order.tsx'),
  route('moved', 'routes/moved.ts'),
  route('api/stock', 'routes/stock.ts'),
  route('api/errors', 'routes/errors.ts'),
];
