import { ErrorBoundary } from 'firebreak/react';
import { redirect } from 'next/navigation';
import { Suspense } from 'react';

export const dynamic = 'force-dynamic';

function OldAddress(): never {
  redirect('/');
}

export default function Moved() {
  return (
    <ErrorBoundary name="moved">
      <Suspense fallback="Loading…">
        <OldAddress />
      </Suspense>
    </ErrorBoundary>
  );
}
