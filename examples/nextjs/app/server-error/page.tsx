import { ErrorBoundary } from 'firebreak/react';
import { Suspense } from 'react';

export const dynamic = 'force-dynamic';

function Invoices(): never {
  throw new Error('The invoice database is unreachable');
}

export default function ServerError() {
  return (
    <ErrorBoundary name="server-error">
      <Suspense fallback="Loading…">
        <Invoices />
      </Suspense>
    </ErrorBoundary>
  );
}
