import { expect, it } from 'vitest';
import { batchOf, postOf, vitalEvent } from '../fixtures/batches';
import { createHandler } from './handler';

const relay = (limits = {}) =>
  createHandler({
    forward() {},
    onError() {},
    addressOf: ({ headers }) => headers.get('from'),
    limits: { timeoutMs: 600_000, ...limits },
  });

/** Sends the start of a body now, and the rest on `finish`. */
function begin(handle, { from = '', start = '' } = {}) {
  let stream;
  const body = new ReadableStream({ start: (controller) => void (stream = controller) });
  stream.enqueue(Buffer.from(start || ' '));
  const answer = handle(postOf(body, { from }));
  function finish() {
    stream.enqueue(Buffer.from(JSON.stringify(batchOf([vitalEvent()]))));
    stream.close();
    return answer.then(({ status }) => status);
  }
  return { answer, finish };
}

it.each([128, 3000])('takes a batch while %i uploads stall', async (count) => {
  const handle = relay();
  for (let at = 0; at < count; at++) begin(handle);
  expect((await handle(postOf(batchOf([vitalEvent()])))).status).toBe(200);
});

it('makes room at the cost of the sender with the most uploads', async () => {
  const handle = relay({ maxConcurrent: 1 });
  const slow = begin(handle, { from: '8.8.8.8' });
  const [oldest] = Array.from({ length: 20 }, () => begin(handle, { from: '9.9.9.9' }));
  const { status, headers } = await oldest.answer;
  expect([status, headers.get('retry-after')]).toEqual([429, '2']);
  expect(await slow.finish()).toBe(200);
});

it('bounds the bytes that unfinished uploads hold', async () => {
  const handle = relay({ maxConcurrent: 2, maxBodyBytes: 2000 });
  const [first, , third] = [1, 2, 3].map(() => begin(handle, { start: ' '.repeat(1500) }));
  expect((await first.answer).status).toBe(429);
  expect(await third.finish()).toBe(200);
});

it('gives up on a body that never ends', async () => {
  expect((await begin(relay({ timeoutMs: 50 })).answer).status).toBe(408);
});
