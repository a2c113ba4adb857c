import { expect, test, vi } from 'vitest';
import { captureException, captureFeedback, getHub } from './hub';
import { installTestClient } from './testing';
import { useFakeClock } from './fixtures/harness';

useFakeClock();

test('an installed test client records at once, with no timers, until it is closed', async () => {
  const client = installTestClient();
  const eventId = captureException(new TypeError('Failed to fetch'));
  captureFeedback({ eventId, message: 'I pressed save' });
  expect(client.errors).toMatchObject([{ id: eventId, category: 'network' }]);
  expect(client.events[1]).toMatchObject({
    type: 'feedback',
    errorId: eventId,
    message: 'I pressed save',
  });
  expect(await client.flush()).toEqual({ delivered: 2, pending: 0, dropped: 0 });
  expect(vi.getTimerCount()).toBe(0);

  client.clear();
  expect(client.errors).toEqual([]);
  await client.close();
  expect(getHub().client).toBeUndefined();
});
