import type { ErrorReport, FirebreakEvent } from '@firebreak/core';

/** One line for an event that is no error. */
export function describeOtherEvent(event: Exclude<FirebreakEvent, ErrorReport>): string {
  switch (event.type) {
    case 'recovery':
      return `${event.outcome} by ${event.via} after ${event.attempts} attempt(s), error ${event.errorId}`;
    case 'vital':
      return `${event.name} ${event.value} (${event.rating})`;
    case 'session':
      return event.status;
    case 'feedback':
      return event.message;
    default:
      return 'an event type that this version does not know';
  }
}
