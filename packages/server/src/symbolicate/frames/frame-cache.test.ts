import { expect, it } from 'vitest';
import { createSymbolicator } from '..';
import { cartMap, fullErrorEvent } from '../../fixtures/batches';
import { FrameCache } from './frame-cache';

it('gives each event the same frames, whatever was done to an earlier one', async () => {
  const { symbolicate } = createSymbolicator({ maps: () => cartMap });
  const event = fullErrorEvent();
  const expected = structuredClone(await symbolicate(event));
  for (let round = 0; round < 2; round++) {
    const mapped = await symbolicate(event);
    expect(mapped).toEqual(expected);
    const [frame] = mapped.exceptions[0].frames;
    frame.file = 'changed';
    frame.context.before.push('changed');
  }
});

it('stays within its size, however many places are asked for', () => {
  const cache = new FrameCache();
  const frame = { inApp: true, context: { before: [], line: 'x'.repeat(300), after: [] } };
  for (let column = 1; column <= 50_000; column++) cache.set(1, column, frame);
  expect(cache.bytes).toBeLessThan(5 * 2 ** 20);
  expect([cache.get(1, 1), cache.get(1, 50_000)]).toEqual([undefined, frame]);
});
