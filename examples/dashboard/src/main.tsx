import { QueryClientProvider } from '@tanstack/react-query';
import { init } from 'firebreak/lazy';
import { reactRouter, tanstackQuery } from 'firebreak/plugins';
import { ErrorBoundary, GlobalErrorFallback, rootErrorHandlers } from 'firebreak/react';
import { createRoot } from 'react-dom/client';
import { RouterProvider } from 'react-router';
import { queryClient } from './api/client';
import { router } from './router';

init({
  endpoint: '/api/errors',
  release: '1.4.2',
  plugins: [reactRouter(router), tanstackQuery(queryClient)],
});

createRoot(document.getElementById('root')!, rootErrorHandlers()).render(
  <ErrorBoundary name="app" FallbackComponent={GlobalErrorFallback}>
    <QueryClientProvider client={queryClient}>
      <RouterProvider router={router} />
    </QueryClientProvider>
  </ErrorBoundary>,
);
