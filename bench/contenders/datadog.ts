import { datadogLogs } from '@datadog/browser-logs';
import type { Contender } from './contender';

// The logs SDK has no boundary.
export default {
  start: (origin) =>
    datadogLogs.init({
      clientToken: 'bench',
      proxy: `${origin}/proxy`,
      forwardErrorsToLogs: true,
      telemetrySampleRate: 0,
      // So that it sees the pretended hiding that ends a timed run.
      allowUntrustedEvents: true,
    }),
  capture: (error) => datadogLogs.logger.error(error.message, {}, error),
} satisfies Contender;
