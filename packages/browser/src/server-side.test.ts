import { expect, test, vi } from 'vitest';
import { captureException, createClient, flush, init, setUser } from '.';

test('with no DOM, init is inert, so that requests share no user', async () => {
  const transport = vi.fn();
  init({ transport });
  setUser({ id: 'first request' });
  expect(captureException(new Error('x'))).toHaveLength(32);
  expect(await flush()).toEqual({ delivered: 0, pending: 0, dropped: 0 });
  expect(transport).not.toHaveBeenCalled();
});

test('createClient sends from Node without being flushed', async () => {
  const transport = vi.fn();
  const client = createClient({ transport });
  const id = client.captureException(new Error('x'));
  await vi.waitFor(() => expect(transport.mock.calls[0][0].events).toMatchObject([{ id }]));
  await client.close();
});
