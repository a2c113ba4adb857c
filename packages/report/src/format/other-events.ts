import type { ErrorReport, FirebreakEvent } from '@firebreak/core';
import { formatDuration, formatValue } from './values';

/** A batch's `dropped`, which a log shows as it does an event. */
interface Drops {
  type: 'dropped';
  dropped: Record<string, number>;
}

/** One line for an event that is no error. */
export function describeOtherEvent(event: Exclude<FirebreakEvent, ErrorReport> | Drops): string {
  switch (event.type) {
    case 'recovery': {
      const { boundary = 'A boundary', outcome, via, attempts, errorId } = event;
      const verb = outcome === 'recovered' ? 'recovered' : 'gave up';
      return `${boundary} ${verb} by ${via} after ${attempts} attempt(s), error ${errorId}`;
    }
    case 'vital': {
      const { name, value, rating } = event;
      return `${name} ${name === 'CLS' ? +value.toFixed(3) : formatDuration(value)} (${rating})`;
    }
    case 'session':
      return `Session ${event.status}${event.pageBroken ? ', and its page was replaced' : ''}`;
    case 'feedback':
      return formatValue(event.message).trim() || 'Feedback with no text';
    case 'dropped': {
      const reasons = Object.entries(event.dropped).map(([reason, count]) => `${count} ${reason}`);
      return `The sender dropped events: ${reasons.join(', ')}`;
    }
    default:
      return 'an event type that this version does not know';
  }
}
