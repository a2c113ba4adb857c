import type { CapturedError, PluginClient, Plugin } from '@firebreak/core';
import { isCrawlerVisit } from '../../crawler';
import { sessions, type SessionState } from './sessions';

const FROM_BEST_TO_WORST: SessionState[] = [
  { status: 'started' },
  { status: 'errored' },
  { status: 'crashed', pageBroken: false },
  { status: 'crashed', pageBroken: true },
];

/** What the error meant for the person, as an index into the list above. */
function severityOf({ level, handled, category, pageBroken }: CapturedError): number {
  if (category === 'bot') return 0;
  if (pageBroken) return 3;
  if (level === 'fatal') return 2;
  if (category === 'cancelled') return 0;
  // React raises a mismatch on the window after it has rendered the page afresh.
  if (!handled) return category === 'hydration' ? 0 : 2;
  return level === 'error' ? 1 : 0;
}

/** Sends a `session` event per page load, and another each time the session gets worse. */
export function releaseHealth(): Plugin {
  return (client) => {
    if (isCrawlerVisit()) return;
    const startedAt = Date.now();
    let worst = -1;

    function worsenTo(severity: number): void {
      if (severity <= worst) return;
      const previousStatus = FROM_BEST_TO_WORST[worst]?.status;
      const state = { ...FROM_BEST_TO_WORST[severity]!, startedAt };
      worst = severity;
      client.captureEvent({ type: 'session', ...state, previousStatus });
      (client as PluginClient).withHost((host) => sessions.set(host, state));
    }

    // Not at once, so that it has the user and the route that are set right after `init`.
    const start = (): void => worsenTo(0);
    queueMicrotask(start);
    const stop = client.onError((error) => {
      start();
      worsenTo(severityOf(error));
    });
    return () => {
      start();
      stop();
    };
  };
}
