import { ErrorBoundary, lazyWithRetry } from 'firebreak/react';
import { Suspense, useState, type ComponentType } from 'react';
import { Card } from '../Card';

const Forecast = lazyWithRetry(() => import('./Forecast'));

/** What an old tab asks for after a deploy: a file whose hashed name is no longer on the server. */
const RemovedForecast = lazyWithRetry<ComponentType>(
  () => import(/* @vite-ignore */ `${location.origin}/assets/Forecast-${Date.now()}.js`),
);

export function StaleChunkDemo() {
  const [removed, setRemoved] = useState(false);
  return (
    <Card
      title="Stale chunk"
      note="Asks for a file that a deploy removed. The report is stored, then the page reloads once."
      action={
        <button name="remove-the-chunk" onClick={() => setRemoved(true)}>
          Remove the chunk
        </button>
      }
    >
      <ErrorBoundary name="forecast">
        <Suspense fallback={<p className="note">Loading…</p>}>
          {removed ? <RemovedForecast /> : <Forecast />}
        </Suspense>
      </ErrorBoundary>
    </Card>
  );
}
