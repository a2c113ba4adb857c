import { expect, test } from 'vitest';
import { elapse, fakeStorage, openTab, useFakeClock } from '../fixtures/harness';

useFakeClock();

const DAY_MS = 24 * 3600_000;

test('records of a destination that is no longer used go once they have expired, and are counted', async () => {
  const storage = fakeStorage();
  const unused = openTab({ storage: 'old-endpoint' }, storage);
  unused.endpoint.down();
  for (const message of ['a', 'a', 'b']) unused.client.captureException({ message, stack: 'f' });
  await unused.client.close();
  const onlyTally = openTab({ storage: 'older', sampleRate: 0 }, storage).client;
  onlyTally.captureException('sampled');
  await onlyTally.close();
  const before = { ...storage };

  await elapse(6 * DAY_MS);
  await openTab({}, storage).client.close();
  expect({ ...storage }).toEqual(before);

  await elapse(2 * DAY_MS);
  const { client, endpoint } = openTab({}, storage);
  client.captureException('fresh');
  await client.close();
  expect(Object.keys(storage)).toEqual([]);
  expect(endpoint.dropped()).toEqual({ expired: 3 });
});
