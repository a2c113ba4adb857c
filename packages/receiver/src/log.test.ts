import { afterEach, expect, it, vi } from 'vitest';
import { createLog } from './log';

afterEach(() => void vi.useRealTimers());

it('says the first eviction at once, and sums those that follow', () => {
  vi.useFakeTimers();
  const lines = [];
  const log = createLog((line, topic) => lines.push(`${line} [${topic}]`));
  const evict = (count, owner) => log.evicted({ bound: 'events', type: 'error', count, owner });
  evict(3, 'Error: \u001b[2J');
  for (const [count, owner] of [
    [2, 'loud'],
    [3, 'other'],
    [2, 'loud'],
  ])
    evict(count, owner);
  expect(lines).toHaveLength(1);
  vi.advanceTimersByTime(10 * 60_000);
  expect(lines).toEqual([
    'The inbox evicted 3 error event(s), most of them of "Error: \\u001b[2J", to stay within its number of events [keep-events]',
    'The inbox evicted 7 error event(s), most of them of "loud", to stay within its number of events [keep-events]',
  ]);
});

it('does not repeat a line for every request', () => {
  const lines = [];
  const log = createLog((line) => lines.push(line));
  for (const line of ['disk full', 'disk full', 'other']) log.warn(line);
  expect(lines).toEqual(['disk full', 'other']);
});
