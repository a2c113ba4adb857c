import { truncate, type Breadcrumb, type ErrorReport, type EventBase } from '@firebreak/core';
import { isFromServer, levelOf, summarize, titleOf } from '@firebreak/report';
import { remember } from '../recent';

const MAX_PER_SESSION = 5;
const MAX_TITLE_LENGTH = 150;

export interface ErrorCrumb extends Breadcrumb {
  eventId: string;
}

/** The last errors of each session, which Sentry shows among the breadcrumbs of the next. */
export function createErrorTrail() {
  const bySession = new Map<string, ErrorCrumb[]>();
  const others = ({ sessionId, id }: EventBase): ErrorCrumb[] =>
    (bySession.get(sessionId) ?? []).filter(({ eventId }) => eventId !== id);

  return {
    note(report: ErrorReport): void {
      // A server's one session spans the requests of all its users.
      if (isFromServer(report)) return;
      const crumb = {
        eventId: report.id,
        timestamp: report.timestamp,
        category: 'sentry.event',
        level: levelOf(report),
        message: truncate(summarize(titleOf(report)), MAX_TITLE_LENGTH),
      };
      remember(bySession, report.sessionId, [...others(report), crumb].slice(-MAX_PER_SESSION));
    },
    before: (event: EventBase): ErrorCrumb[] =>
      others(event).filter(({ timestamp }) => timestamp <= event.timestamp),
  };
}
