import { type IntegrationOptions, type Plugin } from '@firebreak/core';
import { findContent, isContent } from './content';
import { pollWhileVisible } from './poll-while-visible';

export interface BlankScreenOptions {
  /** The element that the app renders into, or its selector. Default: the body. */
  root?: Element | string | null;
  /** The shortest blank that is reported. Default: 5,000. */
  minDurationMs?: number;
}

/** Counting checks, and not the time, leaves out the time that the device slept. */
const CHECKS = 5;

/** Reports a visible page whose root shows nothing, and says so when its content comes back. */
export function blankScreen({ root, minDurationMs = 5000 }: BlankScreenOptions = {}): Plugin {
  return (client) => {
    const everyMs = minDurationMs / CHECKS;
    /** Looked at first, so that a healthy page costs one element for each check. */
    let content: Element | undefined;
    let isResting = false;
    let blankChecks = 0;
    let errorId: string | undefined;
    let errorAt = 0;
    let reportId: string | undefined;

    const findRoot = (): Element | null =>
      typeof root === 'string' ? document.querySelector(root) : (root ?? document.body);

    function report(): string {
      const isRecent = performance.now() - errorAt < 2 * minDurationMs;
      const options: IntegrationOptions = {
        category: 'blank-screen',
        handled: false,
        pageBroken: true,
        callSite: '',
        extra: { durationMs: minDurationMs, errorId: isRecent ? errorId : undefined },
      };
      const message = findRoot() ? 'The page shows nothing' : 'The root element is missing';
      return client.captureException({ name: 'BlankScreen', message }, options);
    }

    function check(): void {
      // A page that showed something gets every other check, at half the cost.
      isResting = !!content && !isResting;
      if (isResting) return;
      if (!(content && isContent(content))) content = findContent(findRoot());
      // A frame that its parent has hidden still counts as visible.
      if (!content && innerWidth) {
        if (blankChecks++ === CHECKS) reportId ??= report();
        return;
      }
      if (reportId) {
        client.captureEvent({
          type: 'recovery',
          errorId: reportId,
          outcome: 'recovered',
          via: 'reset',
          attempts: 0,
          durationMs: blankChecks * everyMs,
        });
      }
      reportId = undefined;
      blankChecks = 0;
    }

    const stopChecks = pollWhileVisible(everyMs, (isVisible) => {
      if (isVisible) check();
      else if (!reportId) blankChecks = 0;
    });
    const stopErrors = client.onError(({ id, level }) => {
      if (reportId || !/error|fatal/.test(level)) return;
      errorId = id;
      errorAt = performance.now();
    });
    return () => {
      stopErrors();
      stopChecks();
    };
  };
}
