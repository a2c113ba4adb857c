import { init, makeBrowserOfflineTransport, makeFetchTransport } from '@sentry/react';
import type { Contender } from './contender';
import sentry, { sentryOptions } from './sentry';

export default {
  ...sentry,
  start: (origin) =>
    void init({
      ...sentryOptions(origin),
      transport: makeBrowserOfflineTransport(makeFetchTransport),
      transportOptions: { flushAtStartup: true } as object,
    }),
} satisfies Contender;
