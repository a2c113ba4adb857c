import { ErrorBoundary } from 'firebreak/react';
import { useState } from 'react';
import { Card } from '../Card';
import { Service } from './Service';

export function RetryDemo() {
  const [failuresLeft, setFailuresLeft] = useState(0);
  return (
    <Card
      title="Automatic retry"
      note="Fails twice. The boundary tries again, waiting longer each time."
      action={
        <button name="make-it-flaky" onClick={() => setFailuresLeft(2)}>
          Make it flaky
        </button>
      }
    >
      <ErrorBoundary
        name="shipping"
        retry={{ attempts: 3, delayMs: 1000 }}
        onReset={() => setFailuresLeft((left) => left - 1)}
      >
        <Service name="Shipping" down={failuresLeft > 0} />
      </ErrorBoundary>
    </Card>
  );
}
