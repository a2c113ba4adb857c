// @vitest-environment jsdom
import { expect, test, vi } from 'vitest';
import { createClient } from '../init';
import { consoleCapture } from './console-capture';

test('runs no getter of an object that is logged', async () => {
  vi.spyOn(console, 'error').mockImplementation(() => {});
  const beforeSend = vi.fn(() => null);
  const client = createClient({
    endpoint: '/events',
    storage: false,
    beforeSend,
    plugins: [consoleCapture()],
  });
  const get = vi.fn();
  const cart = Object.defineProperty({ size: 2, self: {} }, 'total', { enumerable: true, get });
  cart.self = cart;
  console.error('Bad cart', { carts: [cart] });
  await client.close();
  expect(get).not.toHaveBeenCalled();
  expect(beforeSend.mock.calls).toMatchObject([
    [
      { extra: { arguments: [{ carts: [{ size: 2, self: '[Circular]', total: '[Getter]' }] }] } },
      {},
    ],
  ]);
});
