import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { batchOf, cartMap, errorEvent, postOf, vitalEvent } from '../fixtures/batches';
import { createHandler } from './handler';

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] }));
afterEach(() => void vi.useRealTimers());

function setUp(maps, more = {}) {
  const forwarded = [];
  const forward = ({ events }) => void forwarded.push(...events);
  const handle = createHandler({ maps, forward, onError() {}, onWarning() {}, ...more });
  const send = (...events) => handle(postOf(batchOf(events)));
  /** Sends, and lets the time for maps run out. */
  async function sendLate(...events) {
    const answer = send(...events);
    for (let turn = 0; turn < 5; turn++) await new Promise(setImmediate);
    await vi.advanceTimersByTimeAsync(4000);
    return answer;
  }
  return { forwarded, send, sendLate };
}

const never = () => new Promise(() => {});

it('has the sender try again when maps are late, and then forwards what a warm relay would', async () => {
  let finish;
  const loading = new Promise((resolve) => (finish = resolve));
  const [cold, warm] = [setUp(() => loading), setUp(() => cartMap)];
  const events = [errorEvent(), vitalEvent()];
  const { status, headers } = await cold.sendLate(...events);
  expect([status, headers.get('retry-after'), cold.forwarded]).toEqual([503, '2', []]);

  finish(cartMap);
  expect((await cold.send(...events)).status).toBe(200);
  await warm.send(...events);
  expect(cold.forwarded).toEqual(warm.forwarded);
  expect(cold.forwarded[0].exceptions[0].frames[0].file).toBe('src/cart.ts');
});

it('goes on unmapped at the fourth try, which a newer event in the batch neither delays nor shares', async () => {
  const { sendLate, forwarded } = setUp(undefined, { symbolicator: { symbolicate: never } });
  const [old, newer] = [errorEvent(), errorEvent()];
  for (let tries = 0; tries < 3; tries++) expect((await sendLate(old)).status).toBe(503);
  expect((await sendLate(old, newer)).status).toBe(503);
  expect(forwarded).toMatchObject([{ ...old, groupId: expect.any(String) }]);
  expect(forwarded[0].exceptions[0].frames[0].unmapped).toBe(
    'the source map took too long to load',
  );

  const statuses = [];
  for (let tries = 0; tries < 3; tries++) statuses.push((await sendLate(old, newer)).status);
  expect([statuses, forwarded.map(({ id }) => id)]).toEqual([
    [503, 503, 200],
    [old.id, newer.id],
  ]);
});

it('starts few look-ups at once, and none after the deadline', async () => {
  const loads = [];
  const { sendLate } = setUp(() => new Promise((resolve) => loads.push(resolve)));
  const events = Array.from({ length: 100 }, (_, index) =>
    errorEvent({ exceptions: [{ name: 'Error', message: '', stack: `f@${index}.js:1:1` }] }),
  );
  await sendLate(...events);
  for (const finish of loads) finish();
  await new Promise(setImmediate);
  expect(loads).toHaveLength(16);
});

it.each([
  [cartMap, { mapped: true }],
  [undefined, { mapped: false, reason: 'no source map for this script' }],
])(
  'says whether a marked test error was mapped, and nothing of its source',
  async (map, result) => {
    const test = errorEvent({ tags: { 'firebreak.test': true } });
    const response = await setUp(() => map).send(errorEvent(), test);
    expect(await response.json()).toEqual({ accepted: 2, tests: [{ id: test.id, ...result }] });
  },
);
