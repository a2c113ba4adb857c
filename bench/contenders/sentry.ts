import { captureException, ErrorBoundary, init } from '@sentry/react';
import type { Contender } from './contender';

export const sentryOptions = (origin: string): Parameters<typeof init>[0] => ({
  dsn: `${origin.replace('//', '//key@')}/1`,
  integrations: (defaults) => defaults.filter(({ name }) => name !== 'BrowserSession'),
});

export default {
  start: (origin) => void init(sentryOptions(origin)),
  capture: captureException,
  boundary: ErrorBoundary,
} satisfies Contender;
