import { FaroErrorBoundary } from '@grafana/faro-react';
import {
  ErrorsInstrumentation,
  faro,
  initializeFaro,
  SessionInstrumentation,
} from '@grafana/faro-web-sdk';
import type { Contender } from './contender';

export default {
  start: (origin) =>
    void initializeFaro({
      url: `${origin}/collect`,
      app: { name: 'bench' },
      instrumentations: [new ErrorsInstrumentation(), new SessionInstrumentation()],
    }),
  capture: (error) => faro.api.pushError(error),
  boundary: FaroErrorBoundary,
} satisfies Contender;
