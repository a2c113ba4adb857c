import { captureException, init } from 'firebreak/lazy';
import { reactRouter, tanstackQuery } from 'firebreak/plugins';
import { ErrorBoundary, GlobalErrorFallback, rootErrorHandlers } from 'firebreak/react';
import type { App } from '../app';
import type { Contender } from './contender';

declare const app: App;

// The README's set-up.
export default {
  start: (origin) =>
    void init({
      endpoint: `${origin}/events`,
      release: '1.4.2',
      plugins: [reactRouter(app.router), tanstackQuery(app.queryClient)],
    }),
  capture: captureException,
  boundary: [ErrorBoundary, GlobalErrorFallback, rootErrorHandlers],
} satisfies Contender;
