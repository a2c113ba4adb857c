import { captureException } from '@firebreak/core';
import { useEffect, useRef, useState } from 'react';

/** Reports the error that an error page was given, as one that broke the page. Gives its event id. */
export function useErrorReport(error: unknown, boundary = 'error.tsx'): string | undefined {
  const [eventId, setEventId] = useState<string>();
  const reported = useRef<{ error: unknown }>(undefined);

  useEffect(() => {
    // StrictMode runs an effect twice.
    if (reported.current && Object.is(reported.current.error, error)) return;
    reported.current = { error };
    setEventId(captureException(error, { source: 'boundary', boundary, pageBroken: true }));
  }, [error, boundary]);

  return eventId;
}
