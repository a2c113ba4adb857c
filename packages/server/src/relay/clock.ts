import type { Batch, FirebreakEvent } from '@firebreak/core';

/** More than a request can take, so a larger gap between `sentAt` and now is a wrong clock. */
const MAX_TRANSIT_MS = 30_000;

const isAfter = (event: FirebreakEvent, now: number): boolean =>
  event.timestamp > now ||
  (event.type === 'session' && (event.startedAt ?? 0) > now) ||
  (event.type === 'error' && Boolean(event.breadcrumbs?.some(({ timestamp }) => timestamp > now)));

function retime(event: FirebreakEvent, correct: (time: number) => number): FirebreakEvent {
  const copy = { ...event, timestamp: correct(event.timestamp) };
  if (copy.type === 'session' && copy.startedAt) copy.startedAt = correct(copy.startedAt);
  if (copy.type === 'error' && copy.breadcrumbs) {
    copy.breadcrumbs = copy.breadcrumbs.map((crumb) =>
      crumb.timestamp ? { ...crumb, timestamp: correct(crumb.timestamp) } : crumb,
    );
  }
  return copy;
}

/**
 * Puts a batch on the relay's clock, with nothing in the future. `sentAt` moves too, so that a
 * destination that corrects clocks itself finds nothing left to do.
 */
export function correctClock(batch: Batch, now: number): Batch {
  const gap = now - batch.sentAt;
  const isWrong = Math.abs(gap) > MAX_TRANSIT_MS;
  // Whole seconds, so that the batches of one page move alike whatever their time in transit.
  const shift = isWrong ? Math.round(gap / 1000) * 1000 : 0;
  const correct = (time: number): number => Math.max(0, Math.min(time + shift, now));
  return {
    ...batch,
    sentAt: isWrong ? now : batch.sentAt,
    events: batch.events.map((event) =>
      isWrong || isAfter(event, now) ? retime(event, correct) : event,
    ),
  };
}
