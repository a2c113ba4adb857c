import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { batchOf, errorEvent, postOf, sessionEvent } from '../fixtures/batches';
import { createHandler } from './handler';

const NOW = Date.UTC(2026, 5, 1);
const HOUR = 3600_000;

beforeEach(() => void vi.useFakeTimers({ toFake: ['Date'], now: NOW }));
afterEach(() => vi.useRealTimers());

async function forwarded(batch) {
  const forward = vi.fn();
  await createHandler({ forward })(postOf(batch));
  return forward.mock.calls[0][0];
}

it.each([48 * HOUR, -48 * HOUR, 40_000])('corrects a clock that is off by %i ms', async (off) => {
  const device = NOW + off;
  const breadcrumbs = [{ timestamp: device - 9000 }, { timestamp: 'unknown' }];
  const events = [
    errorEvent({ timestamp: device - 5000, breadcrumbs }),
    sessionEvent({ timestamp: device - 4000, startedAt: device - HOUR }),
  ];
  const corrected = await forwarded(batchOf(events, { sentAt: device - 200 }));
  expect(corrected).toMatchObject({
    sentAt: NOW,
    events: [
      { timestamp: NOW - 5000, breadcrumbs: [{ timestamp: NOW - 9000 }, { timestamp: 0 }] },
      { timestamp: NOW - 4000, startedAt: NOW - HOUR },
    ],
  });
  // As when one relay forwards to another.
  expect(await forwarded(corrected)).toEqual(corrected);
});

it('leaves an old event of a right clock where it was', async () => {
  const batch = batchOf([errorEvent({ timestamp: NOW - 20 * HOUR })], { sentAt: NOW - 8000 });
  expect((await forwarded(batch)).events[0].timestamp).toBe(NOW - 20 * HOUR);
});

it('lets nothing happen in the future, as after the clock was put back', async () => {
  const batch = batchOf([errorEvent({ timestamp: NOW + 24 * HOUR })]);
  expect((await forwarded(batch)).events[0].timestamp).toBe(NOW);
});
