import { expect, it, vi } from 'vitest';
import { batchOf, errorEvent, postOf } from '../fixtures/batches';
import { createHandler } from './handler';

async function answerOf(handle, batch) {
  const { status, headers } = await handle(postOf(batch));
  return [status, headers.get('retry-after')];
}
const relayTo = (...forward) =>
  createHandler({ forward, onError() {}, limits: { timeoutMs: 500 } });
const idsOf = (destination) =>
  destination.mock.calls.map(([{ events }]) => events.map(({ id }) => id));

it.each([
  ['returns a row', () => ({ id: 1 }), [200, null]],
  ['refuses for good', () => ({ refused: true }), [200, null]],
  ['answers 400', () => new Response(null, { status: 400 }), [200, null]],
  ['throws', () => Promise.reject(new Error('down')), [503, '5']],
  ['never answers', () => new Promise(() => {}), [503, '5']],
  ['answers 500', () => new Response(null, { status: 500 }), [503, '5']],
  ['wants one event again', ({ events }) => ({ retry: [events[0].id] }), [503, '5']],
  ['asks for a pause', () => ({ retryAfterMs: 30_500 }), [429, '31']],
])('when one of two destinations %s', async (_name, destination, answer) => {
  const batch = batchOf([errorEvent(), errorEvent()]);
  expect(
    await answerOf(
      relayTo(() => {}, destination),
      batch,
    ),
  ).toEqual(answer);
});

it('tells the operator why a destination failed, and not the sender', async () => {
  const onError = vi.fn();
  const forward = () => Promise.reject(new Error('password rejected'));
  const response = await createHandler({ forward, onError })(postOf(batchOf([errorEvent()])));
  expect(await response.text()).not.toContain('password');
  expect(onError.mock.calls[0][0].message).toMatch(/^forward\[0\] failed.*password rejected/);
});

it('gives no destination an event or a drop count twice while another one is down', async () => {
  const [a, b, c] = [errorEvent(), errorEvent(), errorEvent()];
  const healthy = vi.fn();
  const flaky = vi
    .fn()
    .mockReturnValueOnce({ retry: [b.id] })
    .mockRejectedValueOnce(new Error());
  const handle = relayTo(healthy, flaky);

  expect(await answerOf(handle, batchOf([a, b], { dropped: { noise: 2 } }))).toEqual([503, '5']);
  expect(await answerOf(handle, batchOf([a, b], { dropped: { noise: 2 } }))).toEqual([503, '5']);
  expect(await answerOf(handle, batchOf([a, b, c], { dropped: { noise: 5 } }))).toEqual([
    200,
    null,
  ]);

  expect(idsOf(healthy)).toEqual([[a.id, b.id], [c.id]]);
  expect(healthy.mock.calls.map(([{ dropped }]) => dropped)).toEqual([{ noise: 2 }, { noise: 3 }]);
  expect(idsOf(flaky)).toEqual([[a.id, b.id], [b.id], [b.id, c.id]]);
});

it('splits a batch that a destination finds too large, down to the event that is', async () => {
  const events = [errorEvent(), errorEvent(), errorEvent(), errorEvent()];
  const stored = [];
  const handle = relayTo((batch) => {
    const ids = batch.events.map(({ id }) => id);
    if (ids.includes(events[1].id)) return { tooLarge: true };
    stored.push(...ids);
  });
  expect(await answerOf(handle, batchOf(events))).toEqual([200, null]);
  expect(stored).toEqual([events[0].id, events[2].id, events[3].id]);
});
