import { ErrorBoundary } from 'firebreak/react';
import { useState } from 'react';
import { Card } from '../Card';
import { Service } from './Service';

export function BreakerDemo() {
  const [down, setDown] = useState(false);
  return (
    <Card
      title="Circuit breaker"
      note="Try again twice. After three failures it rests for five seconds, then tries once."
      action={
        <button name="toggle-outage" onClick={() => setDown(!down)}>
          {down ? 'End outage' : 'Start outage'}
        </button>
      }
    >
      <ErrorBoundary name="payments" circuitBreaker={{ failures: 3, cooldownMs: 5000 }}>
        <Service name="Payments" down={down} />
      </ErrorBoundary>
    </Card>
  );
}
