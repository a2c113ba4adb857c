import { init } from 'firebreak';
import { ErrorBoundary, GlobalErrorFallback, rootErrorHandlers } from 'firebreak/react';
import { createRoot } from 'react-dom/client';
import { App } from './App';

init({ endpoint: '/api/errors', release: '1.4.2' });

createRoot(document.getElementById('root')!, rootErrorHandlers()).render(
  <ErrorBoundary name="app" FallbackComponent={GlobalErrorFallback}>
    <App />
  </ErrorBoundary>,
);
