import { DefaultErrorFallback, GlobalErrorFallback } from '@firebreak/react';
import { createElement, type ReactElement } from 'react';
import { useErrorReport } from './useErrorReport';

/** What Next.js gives `error.tsx` and `global-error.tsx`. */
export interface ErrorPageProps {
  error: unknown;
  /** Renders again with the data that the page already has. */
  reset: () => void;
  /** Asks the server again. Older versions of Next.js have it under another name, or not at all. */
  retry?: () => void;
  unstable_retry?: () => void;
}

function useFallbackProps(props: ErrorPageProps, file: string) {
  const retry = props.retry ?? props.unstable_retry;
  const eventId = useErrorReport(props.error, file);
  // Without `retry`, only a reload gets past a server's error.
  const reload = !retry && { showReload: true };
  return { error: props.error, eventId, resetErrorBoundary: retry ?? props.reset, ...reload };
}

/** For `error.tsx`: reports the error and shows the default fallback inside the layout. */
export function ErrorPage(props: ErrorPageProps): ReactElement {
  return <DefaultErrorFallback {...useFallbackProps(props, 'error.tsx')} />;
}

/** For `global-error.tsx`, which stands in for the root layout. */
export function GlobalErrorPage(props: ErrorPageProps): ReactElement {
  const fallbackProps = useFallbackProps(props, 'global-error.tsx');
  return (
    <html lang="en">
      <head>
        <title>Something went wrong</title>
        <meta name="viewport" content="width=device-width, initial-scale=1" />
      </head>
      <body>
        <GlobalErrorFallback {...fallbackProps} />
      </body>
    </html>
  );
}
