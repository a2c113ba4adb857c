import type { ErrorReport } from '@firebreak/core';
import { isSilentFailure, siteOf } from '@firebreak/report';
import type { ReactNode } from 'react';
import type { GroupDetail, ShownEvent } from '../../api';
import { groupAsMarkdown } from '../../markdown';
import { formatDate } from '../format';
import { Hints, Section } from '../parts';
import { toHref } from '../route';
import { CopyButton } from './copy-button';
import { Facts } from './facts';
import { hintsForEvent } from './hints';
import { Memory } from './memory';
import { FrameView, Stack } from './stack';
import { Breadcrumbs, ComponentPath } from './trail';
import { Why } from './why';

export function EventPager({ shown }: { shown: GroupDetail & ShownEvent }): ReactNode {
  const { group, time, olderId, newerId } = shown;
  const step = (label: string, key: string, event?: string): ReactNode => (
    <a
      className="button"
      role="link"
      href={event && toHref('/error', { id: group.id, event })}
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
      <CopyButton text={() => groupAsMarkdown(shown)}>Copy as Markdown</CopyButton>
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

/** When React itself throws, no frame of the stack is the app's, and the component's source is shown. */
function ComponentSource({ event }: { event: ErrorReport }): ReactNode {
  const site = siteOf(event);
  if (!site?.context || !event.componentFrames?.includes(site)) return null;
  return (
    <Section title="The component’s source">
      <div className="frames">
        <FrameView frame={site} open />
      </div>
    </Section>
  );
}

/** What happened, from the explanation down to the visitor's last steps. */
export function EventView({ shown }: { shown: ShownEvent }): ReactNode {
  const { event } = shown;
  const isSilent = isSilentFailure(event);
  return (
    <>
      <Why event={event} />
      <Hints hints={hintsForEvent(shown)} />
      <Request event={event} />
      <Memory event={event} />
      <ComponentPath event={event} />
      <ComponentSource event={event} />
      {(!isSilent || event.exceptions.some(({ frames }) => frames?.length)) && (
        <Section title="Stack">
          <Stack exceptions={event.exceptions} />
        </Section>
      )}
      <Breadcrumbs event={event} />
    </>
  );
}
