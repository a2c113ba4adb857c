import type {
  CapturedError,
  EventInput,
  Plugin,
  PluginClient,
  SessionEvent,
} from '@firebreak/core';
import { isCrawlerVisit } from '../../crawler';
import { updateOnDeath } from './sessions';

const FROM_BEST_TO_WORST: Pick<SessionEvent, 'status' | 'pageBroken'>[] = [
  { status: 'started' },
  { status: 'errored' },
  { status: 'crashed', pageBroken: false },
  { status: 'crashed', pageBroken: true },
];
const HEALTHY = 0;
const ERRORED = 1;
const UNCAUGHT = 2;
const BROKEN = 3;

/** What the error meant for the person. */
function severityOf({ level, handled, category, pageBroken }: CapturedError): number {
  if (category === 'bot' || category === 'third-party') return HEALTHY;
  if (pageBroken) return BROKEN;
  if (level === 'fatal') return UNCAUGHT;
  if (category === 'cancelled') return HEALTHY;
  // React raises a mismatch on the window after it has rendered the page afresh.
  if (!handled) return category === 'hydration' ? HEALTHY : UNCAUGHT;
  return level === 'error' ? ERRORED : HEALTHY;
}

/** Sends a `session` event per page load, and another each time the session gets worse. */
export function releaseHealth(): Plugin {
  return (client) => {
    if (isCrawlerVisit()) return;
    const startedAt = Date.now();
    let worst = -1;

    const updateTo = (severity: number): EventInput => ({
      type: 'session',
      ...FROM_BEST_TO_WORST[severity]!,
      startedAt,
      previousStatus: FROM_BEST_TO_WORST[worst]?.status,
    });

    function worsenTo(severity: number): void {
      if (severity <= worst) return;
      const update = updateTo(severity);
      worst = severity;
      client.captureEvent(update);
      const last = worst < BROKEN ? updateTo(BROKEN) : undefined;
      (client as PluginClient).withHost((host) => updateOnDeath.set(host, last));
    }

    // Not at once, so that it has the user and the route that are set right after `init`.
    const start = (): void => worsenTo(HEALTHY);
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
