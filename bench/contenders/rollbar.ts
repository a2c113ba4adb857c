import { ErrorBoundary, Provider } from '@rollbar/react';
import Rollbar from 'rollbar';
import type { Contender } from './contender';

let rollbar: Rollbar;

export default {
  start(origin) {
    rollbar = new Rollbar({
      accessToken: 'bench',
      endpoint: `${origin}/api/1/item`,
      captureUncaught: true,
      captureUnhandledRejections: true,
    });
  },
  capture: (error) => void rollbar.error(error),
  boundary: [Provider, ErrorBoundary],
} satisfies Contender;
