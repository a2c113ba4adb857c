import { captureEvent, type Client } from '@firebreak/core';
import { createElement, useContext, useState, type ReactElement, type SyntheticEvent } from 'react';
import { ErrorBoundaryContext, type BoundaryContextValue } from '../boundary/context';
import { FallbackContext, mergeSettings, type FallbackSettings } from './settings';
import { controlStyle } from './styles';

export interface FeedbackFormProps extends Pick<FallbackSettings, 'texts'> {
  /** The error that the feedback is about. */
  eventId?: string;
  /** Default: the client of the boundary that shows this form. */
  client?: Client;
}

const MAX_LENGTH = 2000;

/** Asks "What were you doing?" and sends the answer as a feedback event. */
export function FeedbackForm(props: FeedbackFormProps): ReactElement {
  const { texts = {} } = mergeSettings(useContext(FallbackContext), props);
  const context: BoundaryContextValue | null = useContext(ErrorBoundaryContext);
  const [sent, setSent] = useState(false);

  // Not a <form>: the part that crashed may be inside one, and forms cannot nest.
  function send({ currentTarget }: SyntheticEvent): void {
    const group = currentTarget.parentElement!;
    const field = group.querySelector('textarea')!;
    const message = field.value.trim();
    if (!message) return field.focus();
    const client = props.client ?? context?.boundary?.props.client ?? { captureEvent };
    client.captureEvent({ type: 'feedback', errorId: props.eventId, message });
    // The button is about to go, and would take the focus with it.
    group.focus();
    setSent(true);
  }

  if (sent) {
    return (
      <div tabIndex={-1} role="status">
        {texts.feedbackThanks ?? 'Thank you. That helps us fix it.'}
      </div>
    );
  }
  return (
    <div tabIndex={-1} style={{ display: 'grid', gap: 8, justifyItems: 'center', width: '100%' }}>
      <label style={{ display: 'grid', gap: 4, width: '100%' }}>
        {texts.feedbackLabel ?? 'What were you doing?'}
        <textarea
          rows={2}
          maxLength={MAX_LENGTH}
          style={{ ...controlStyle, width: '100%', boxSizing: 'border-box' }}
        />
      </label>
      <button type="button" style={controlStyle} onClick={send}>
        {texts.feedbackSend ?? 'Send'}
      </button>
    </div>
  );
}
