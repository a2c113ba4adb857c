import { ErrorBoundary } from 'firebreak/react';
import { notFound } from 'next/navigation';
import { Suspense } from 'react';

export const dynamic = 'force-dynamic';

function Product(): never {
  notFound();
}

export default function Missing() {
  return (
    <ErrorBoundary name="missing">
      <Suspense fallback="Loading…">
        <Product />
      </Suspense>
    </ErrorBoundary>
  );
}
