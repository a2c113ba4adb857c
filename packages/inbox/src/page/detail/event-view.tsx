import type { ErrorReport } from '@firebreak/core';
import { isSilentFailure } from '@firebreak/report';
import type { ReactNode } from 'react';
import type { ShownEvent } from '../../api';
import { formatDate } from '../format';
import { Hints, Section } from '../parts';
import { toHref } from '../route';
import { Facts } from './facts';
import { hintsForEvent } from './hints';
import { Memory } from './memory';
import { Stack } from './stack';
import { Breadcrumbs, ComponentPath } from './trail';

export function EventPager({ groupId, shown }: { groupId: string; shown: ShownEvent }): ReactNode {
  const { time, olderId, newerId } = shown;
  const step = (label: string, key: string, event?: string): ReactNode => (
    <a
      className="button"
      role="link"
      href={event && toHref('/error', { id: groupId, event })}
      aria-disabled={!event}
      aria-keyshortcuts={key}
    >
      {label}
    </a>
  );
  return (
    <nav className="event-pager" aria-label="Events">
      <span>
        <strong>{newerId ? 'Event' : 'Latest event'}</strong>{' '}
        <span className="muted">{formatDate(time)}</span>
      </span>
      {step('Older', '[', olderId)}
      {step('Newer', ']', newerId)}
    </nav>
  );
}

/** The server's answer, where an HTTP client puts it on its error. */
function answerIn({ exceptions }: ErrorReport): unknown {
  const { response, data } = exceptions[0]?.props ?? {};
  return (Object(response) as { data?: unknown }).data ?? data;
}

function Request({ event }: { event: ErrorReport }): ReactNode {
  if (!event.request) return null;
  const { method, url, status } = event.request;
  return (
    <Section title="Failed request">
      <p className="request">
        <code>
          <strong>{method}</strong> {url}
        </code>
        <span className="badge bad">{status || 'no answer'}</span>
      </p>
      <Facts values={{ answer: answerIn(event) || undefined }} />
    </Section>
  );
}

/** What happened, from the explanation down to the visitor's last steps. */
export function EventView({ shown }: { shown: ShownEvent }): ReactNode {
  const { event } = shown;
  const isSilent = isSilentFailure(event);
  return (
    <>
      <Hints hints={hintsForEvent(shown)} />
      <Request event={event} />
      <Memory event={event} />
      <ComponentPath event={event} />
      {(!isSilent || event.exceptions.some(({ frames }) => frames?.length)) && (
        <Section title="Stack">
          <Stack exceptions={event.exceptions} />
        </Section>
      )}
      <Breadcrumbs event={event} />
    </>
  );
}
