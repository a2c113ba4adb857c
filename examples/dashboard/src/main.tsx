import { init } from 'firebreak';
import { releaseHealth, webVitals } from 'firebreak/plugins';
import { ErrorBoundary, GlobalErrorFallback, rootErrorHandlers } from 'firebreak/react';
import { createRoot } from 'react-dom/client';
import { App } from './App';

init({ endpoint: '/api/errors', release: '1.4.2', plugins: [webVitals(), releaseHealth()] });

createRoot(document.getElementById('root')!, rootErrorHandlers()).render(
  <ErrorBoundary name="app" FallbackComponent={GlobalErrorFallback}>
    <App />
  </ErrorBoundary>,
);
