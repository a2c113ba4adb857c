import { captureEvent } from '@firebreak/core';
import * as React from 'react';
import { createElement, type ReactElement, type SyntheticEvent } from 'react';
import { useNearestBoundary } from '../boundary/context';
import type { ReportClient } from '../report';
import { useSettings, type FallbackSettings } from './settings';

export interface FeedbackFormProps extends Pick<FallbackSettings, 'texts'> {
  /** The error that the feedback is about. */
  eventId?: string;
  /** Default: the client of the boundary that shows this form. */
  client?: ReportClient;
}

const MAX_LENGTH = 2000;

/** Asks "What were you doing?" and sends the answer as a feedback event. */
export function FeedbackForm(props: FeedbackFormProps): ReactElement {
  const { texts } = useSettings(props);
  const boundary = useNearestBoundary();
  const [sent, setSent] = React.useState(false);

  // Not a <form>: the part that crashed may be inside one, and forms cannot nest.
  function send({ currentTarget }: SyntheticEvent): void {
    const group = currentTarget.parentElement!;
    const field = group.querySelector('textarea')!;
    const message = field.value.trim();
    if (!message) return field.focus();
    const client = props.client ?? boundary?.props.client ?? { captureEvent };
    client.captureEvent({ type: 'feedback', errorId: props.eventId, message });
    // The button is about to go, and would take the focus with it.
    group.focus();
    setSent(true);
  }

  if (sent) {
    return (
      <div tabIndex={-1} role="status">
        {texts.feedbackThanks}
      </div>
    );
  }
  return (
    <div tabIndex={-1} style={{ display: 'grid', gap: 8, justifyItems: 'center', width: '100%' }}>
      <label style={{ display: 'grid', gap: 4, width: '100%' }}>
        {texts.feedbackLabel}
        <textarea
          rows={2}
          maxLength={MAX_LENGTH}
          style={{ font: 'inherit', width: '100%', boxSizing: 'border-box' }}
        />
      </label>
      <button type="button" onClick={send}>
        {texts.feedbackSend}
      </button>
    </div>
  );
}
