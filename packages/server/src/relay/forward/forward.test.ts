import { afterEach, describe, expect, it, vi } from 'vitest';
import { batchOf, errorEvent, postOf, vitalEvent } from '../../fixtures/batches';
import { createHandler } from '../handler';

async function answerOf(handle, batch) {
  const { status, headers } = await handle(postOf(batch));
  return [status, headers.get('retry-after')];
}
const relayTo = (...forward) =>
  createHandler({ forward, onError() {}, limits: { timeoutMs: 500 } });
const idsOf = (destination) =>
  destination.mock.calls.map(([{ events }]) => events.map(({ id }) => id));

afterEach(() => vi.useRealTimers());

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

describe('a repeat', () => {
  it('of an acknowledged event is acknowledged and not forwarded', async () => {
    const [a, b] = [errorEvent(), errorEvent()];
    const store = vi.fn();
    const handle = relayTo(store);
    for (const events of [[a], [a], [a, b, b]]) {
      expect(await answerOf(handle, batchOf(events))).toEqual([200, null]);
    }
    expect(idsOf(store)).toEqual([[a.id], [b.id]]);
  });

  it.each([
    ['taken', undefined, 200],
    ['not taken', { retry: true }, 503],
  ])('of an event under way shares its fate: %s', async (_name, result, status) => {
    let finish;
    const store = vi.fn(() => new Promise((resolve) => (finish = resolve)));
    const handle = createHandler({ forward: store, onError() {} });
    const batch = batchOf([vitalEvent()]);
    const answers = Promise.all([answerOf(handle, batch), answerOf(handle, batch)]);
    await vi.waitFor(() => expect(store).toHaveBeenCalled());
    await new Promise(setImmediate);
    finish(result);
    expect((await answers).map(([code]) => code)).toEqual([status, status]);
    expect(store).toHaveBeenCalledOnce();
  });

  it('may be the full form of a reduced event, but not the other way round', async () => {
    const [a, b, c] = [errorEvent(), errorEvent(), errorEvent()];
    const reduced = (event) => ({ ...event, reduced: true });
    const store = vi.fn();
    const handle = relayTo(store);
    const sent = [
      [reduced(a)],
      [reduced(a)],
      [a],
      [a],
      [b],
      [reduced(b)],
      [reduced(c), c, reduced(c)],
    ];
    for (const events of sent) await handle(postOf(batchOf(events)));
    const stored = store.mock.calls.flatMap(([{ events }]) => events);
    expect(stored.map((event) => [event.id, event.reduced])).toEqual([
      [a.id, true],
      [a.id, undefined],
      [b.id, undefined],
      [c.id, undefined],
    ]);
  });
});

describe('a hung destination', () => {
  it('keeps no batch from another, however many wait for it', async () => {
    const [healthy, hung] = [vi.fn(), vi.fn(() => new Promise(() => {}))];
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const limits = { maxConcurrent: 2 };
    const handle = createHandler({ forward: [hung, healthy], limits, onError() {} });
    for (const count of [1, 2]) {
      void handle(postOf(batchOf([vitalEvent()])));
      await vi.waitFor(() => expect(healthy).toHaveBeenCalledTimes(count));
    }
    for (const count of [3, 4, 5]) {
      expect(await answerOf(handle, batchOf([vitalEvent()]))).toEqual([503, '5']);
      expect(healthy).toHaveBeenCalledTimes(count);
    }
    expect(hung).toHaveBeenCalledTimes(2);
  });

  it('is waited on by one batch at a time, until it answers', async () => {
    let wake;
    const send = vi.fn(() => new Promise((resolve) => (wake = resolve)));
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const handle = createHandler({ forward: send, onError() {} });
    async function offer(calls) {
      const answer = answerOf(handle, batchOf([vitalEvent()]));
      await vi.waitFor(() => expect(send).toHaveBeenCalledTimes(calls));
      return { answer };
    }
    const first = await offer(1);
    await vi.advanceTimersByTimeAsync(8000);
    expect(await first.answer).toEqual([503, '5']);

    const probe = await offer(2);
    expect(await answerOf(handle, batchOf([vitalEvent()]))).toEqual([503, '5']);
    wake();
    expect(await probe.answer).toEqual([200, null]);
    await offer(3);
    await offer(4);
  });
});

it("keeps a destination's long pause itself, so that senders go on to the others", async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  const paused = vi.fn().mockReturnValueOnce({ retryAfterMs: 3600_000 });
  const healthy = vi.fn();
  const handle = relayTo(paused, healthy);
  const [a, b] = [vitalEvent(), vitalEvent()];
  expect(await answerOf(handle, batchOf([a]))).toEqual([429, '60']);
  expect(await answerOf(handle, batchOf([a, b]))).toEqual([429, '60']);
  vi.advanceTimersByTime(3600_000);
  expect(await answerOf(handle, batchOf([a, b]))).toEqual([200, null]);
  expect(idsOf(healthy)).toEqual([[a.id], [b.id]]);
  expect(idsOf(paused)).toEqual([[a.id], [a.id, b.id]]);

  const alone = relayTo(() => ({ retryAfterMs: 3600_000 }));
  expect(await answerOf(alone, batchOf([a]))).toEqual([429, '3600']);
});

it("gives a destination's expired token a minute to be renewed", async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  let status = 401;
  const onError = vi.fn();
  const handle = createHandler({ forward: () => new Response(null, { status }), onError });
  const statusOfNext = async () => (await answerOf(handle, batchOf([vitalEvent()])))[0];
  expect(await statusOfNext()).toBe(503);
  vi.advanceTimersByTime(60_000);
  expect(await statusOfNext()).toBe(200);
  expect(onError.mock.lastCall[0].message).toMatch(/refused 1 event.*401/);
  status = 204;
  expect(await statusOfNext()).toBe(200);
  status = 401;
  expect(await statusOfNext()).toBe(503);
});
