'use client';

import { captureException } from 'firebreak';
import { DefaultErrorFallback } from 'firebreak/react';
import { useEffect, useState } from 'react';

export default function PageError({ error, retry }: { error: Error; retry: () => void }) {
  const [eventId, setEventId] = useState<string>();
  useEffect(() => {
    setEventId(captureException(error, { source: 'boundary', boundary: 'error.tsx' }));
  }, [error]);
  return <DefaultErrorFallback error={error} eventId={eventId} resetErrorBoundary={retry} />;
}
