import Bugsnag from '@bugsnag/js';
import BugsnagPluginReact from '@bugsnag/plugin-react';
import type { Contender } from './contender';

export default {
  start: (origin) =>
    void Bugsnag.start({
      apiKey: '0'.repeat(32),
      endpoints: { notify: `${origin}/notify`, sessions: `${origin}/sessions` },
      autoTrackSessions: false,
      logger: null,
      plugins: [new BugsnagPluginReact()],
    }),
  capture: (error) => Bugsnag.notify(error),
} satisfies Contender;
