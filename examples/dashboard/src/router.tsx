import { importWithRetry } from 'firebreak/react';
import { createBrowserRouter, redirect } from 'react-router';
import { Layout } from './Layout';
import { AppError, PageError } from './pages/ErrorPages';
import { Overview } from './pages/Overview';
import { importReports } from './pages/stale-import';

export const router = createBrowserRouter([
  {
    path: '/',
    Component: Layout,
    ErrorBoundary: AppError,
    hydrateFallbackElement: <p className="note">Loading…</p>,
    children: [
      {
        ErrorBoundary: PageError,
        children: [
          { index: true, Component: Overview },
          { path: 'orders', lazy: importWithRetry(() => import('./pages/Orders')) },
          { path: 'orders/:id', lazy: importWithRetry(() => import('./pages/Order')) },
          { path: 'purchases', loader: () => redirect('/orders') },
          { path: 'recovery', lazy: importWithRetry(() => import('./pages/Recovery')) },
          { path: 'reports', lazy: importWithRetry(importReports) },
          { path: 'silent', lazy: importWithRetry(() => import('./pages/Silent')) },
        ],
      },
    ],
  },
]);
