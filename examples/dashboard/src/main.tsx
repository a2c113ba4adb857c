import { QueryClientProvider } from '@tanstack/react-query';
import { init } from 'firebreak';
import { reactRouter, releaseHealth, tanstackQuery, webVitals } from 'firebreak/plugins';
import { blankScreen, freezes, tabCrashes } from 'firebreak/plugins';
import { ErrorBoundary, GlobalErrorFallback, rootErrorHandlers } from 'firebreak/react';
import { createRoot } from 'react-dom/client';
import { RouterProvider } from 'react-router';
import { queryClient } from './api/client';
import { router } from './router';

const root = document.getElementById('root')!;

init({
  endpoint: '/api/errors',
  release: '1.4.2',
  plugins: [
    reactRouter(router),
    tanstackQuery(queryClient),
    // The rest is optional.
    releaseHealth(),
    webVitals(),
    tabCrashes(),
    freezes(),
    blankScreen({ root }),
  ],
});

createRoot(root, rootErrorHandlers()).render(
  <ErrorBoundary name="app" FallbackComponent={GlobalErrorFallback}>
    <QueryClientProvider client={queryClient}>
      <RouterProvider router={router} />
    </QueryClientProvider>
  </ErrorBoundary>,
);
