import type { Alert } from '@firebreak/inbox';
import { describeError } from '@firebreak/report';
import type { Message } from '@firebreak/server/internal';

function headingOf({ kind, recent }: Alert): string {
  if (kind === 'spike') return `Spike: ${recent.toLocaleString('en')} events within two hours`;
  return kind === 'new' ? 'New error' : 'Regression: a resolved error is back';
}

export function toMessage(alert: Alert, inboxUrl?: string): Message {
  const { kind, groupId, report, recent } = alert;
  const query = new URLSearchParams({ id: groupId, event: report.id });
  return {
    kind,
    heading: headingOf(alert),
    lines: describeError(report),
    link: inboxUrl && `${inboxUrl.replace(/\/*$/, '/')}#/error?${query}`,
    data: { groupId, eventId: report.id, ...(kind === 'spike' && { count: recent }) },
  };
}
