import { expect, test } from 'vitest';
import { elapse, openTab, useFakeClock, watchWarnings } from '../fixtures/harness';

useFakeClock();

test.each([
  [
    /beforeSend threw.*Cannot set properties of undefined/,
    (event) => ((event.tags.area = 'shop'), event),
  ],
  [/beforeSend must return.*async/, async (event) => event],
  [/beforeSend must return/, () => {}],
])('a broken beforeSend gets one console message: %s', async (message, beforeSend) => {
  const warnings = watchWarnings();
  const { client } = openTab({ beforeSend });
  client.captureException('one');
  client.captureException('two');
  expect(await client.flush()).toMatchObject({ dropped: 2 });
  expect(warnings()).toEqual([expect.stringMatching(message)]);
});

test('a beforeSend that turns events down on purpose gets none', async () => {
  const warnings = watchWarnings();
  const { client } = openTab({ beforeSend: () => null });
  client.captureException('one');
  expect(await client.flush()).toMatchObject({ dropped: 1 });
  expect(warnings()).toEqual([]);
});

test('what beforeSend captures arrives', async () => {
  const beforeSend = (event) => {
    if (event.exceptions[0].message === 'first') client.captureException(new Error('second'));
    return event;
  };
  const { client, endpoint } = openTab({ beforeSend });
  client.captureException('first');
  await elapse(2000);
  expect(endpoint.messages()).toEqual(['first', 'second']);
  expect(endpoint.dropped()).toEqual({});
});
