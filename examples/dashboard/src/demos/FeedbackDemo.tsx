import {
  DefaultErrorFallback,
  ErrorBoundary,
  FeedbackForm,
  type FallbackProps,
} from 'firebreak/react';
import { useState } from 'react';
import { Card } from '../Card';
import { Service } from './Service';

function FallbackWithForm(props: FallbackProps) {
  return (
    <DefaultErrorFallback {...props}>
      <FeedbackForm eventId={props.eventId} />
    </DefaultErrorFallback>
  );
}

export function FeedbackDemo() {
  const [down, setDown] = useState(false);
  return (
    <Card
      title="Feedback"
      note="The answer appears beside the error in the inbox."
      action={
        <button name="crash-and-ask" onClick={() => setDown(true)}>
          Crash and ask
        </button>
      }
    >
      <ErrorBoundary
        name="checkout"
        FallbackComponent={FallbackWithForm}
        onReset={() => setDown(false)}
      >
        <Service name="Checkout" down={down} />
      </ErrorBoundary>
    </Card>
  );
}
