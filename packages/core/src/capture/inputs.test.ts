import { expect, test } from 'vitest';
import { elapse, errorAt, fakeStorage, openTab, useFakeClock } from '../fixtures/harness';

useFakeClock();

const inputs = {
  props: { 'invoice.lines': 'null', 'user.token': 'undefined', password: 'string(7)' },
  state: { '0': '"paid"' },
  changed: { 'props.invoice.lines': 'array(3)' },
};

test('inputs outlast a second way, scrubbing and storage', async () => {
  const storage = fakeStorage();
  const first = openTab({}, storage);
  first.endpoint.down();
  const error = errorAt('Invoice', 'No lines');
  first.client.captureException(error, { via: 'query' });
  first.client.captureException(error, { source: 'boundary', inputs });
  first.client.captureException(error, { source: 'react' });
  await elapse(2000);
  first.signal('gone');
  first.kill();

  const { endpoint } = openTab({}, storage);
  await elapse(10_000);
  expect(endpoint.events().map((event) => event.inputs)).toEqual([inputs]);
});

test('a value that is kept is masked like other data, and does not part repeats', async () => {
  const { client, endpoint } = openTab();
  for (const row of [1, 2]) {
    const props = { token: '"abc"', to: '"ada@example.test"', row: `${row}` };
    client.captureException(errorAt('Row', 'No price'), { inputs: { props } });
  }
  await elapse(2000);
  expect(endpoint.events()).toMatchObject([
    { count: 2, inputs: { props: { token: '[redacted]', to: '"[redacted]"', row: '1' } } },
  ]);
});
