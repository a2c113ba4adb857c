import { ErrorBoundary } from 'firebreak/react';
import { Suspense } from 'react';
import { Query } from './Query';

export default function ClientOnly() {
  return (
    <Suspense fallback="Loading…">
      <ErrorBoundary name="client-only">
        <Query />
      </ErrorBoundary>
    </Suspense>
  );
}
