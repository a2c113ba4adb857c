import {
  attempt,
  type IntegrationOptions,
  type Plugin,
  type PluginClient,
  type PluginHost,
} from '@firebreak/core';
import { listen } from '../../listen';
import { beforeCall } from '../before-call';
import { ownRecord } from './page-record';
import { pollWhileVisible } from './poll-while-visible';
import { BEATS, startWatchdog, type Beat } from './watchdog';

const DIALOGS = ['alert', 'confirm', 'prompt', 'print'] as const;
/** `blockingDuration` leaves out a task's first 50 ms. */
const LONG_TASK_MS = 50;
/** How long one witness of a gap waits for the other. */
const VERDICT_MS = 500;

export interface FreezesOptions {
  /** The shortest block that is reported. Default: 5,000. */
  minDurationMs?: number;
  /** `false` starts no worker, for a page whose CSP allows none from a `blob:` URL. */
  worker?: boolean;
}

interface Script {
  duration: number;
  sourceURL: string;
  sourceFunctionName: string;
  sourceCharPosition: number;
  invoker: string;
}

/** A `long-animation-frame` entry, which only Chromium has. */
interface LongFrame extends PerformanceEntry {
  blockingDuration: number;
  scripts: Script[];
}

function report(host: PluginHost, durationMs: number, script?: Script): void {
  // Clicks on the frozen page arrive after the freeze, and did not cause it.
  const midFreeze = Date.now() - VERDICT_MS - durationMs / 2;
  const interaction = host
    .describePage()
    .breadcrumbs?.filter(({ category, timestamp }) => category === 'click' && timestamp < midFreeze)
    .pop()?.message;
  const options: IntegrationOptions = {
    category: 'freeze',
    // The symbolicator turns this offset into a position.
    callSite: script ? `    at ${script.sourceURL}:1:${script.sourceCharPosition + 1}` : '',
    extra: {
      durationMs: Math.round(durationMs),
      interaction,
      script: script && {
        url: script.sourceURL,
        function: script.sourceFunctionName,
        charPosition: script.sourceCharPosition,
        invoker: script.invoker,
      },
    },
  };
  host.captureException({ name: 'Freeze', message: 'The page stopped responding' }, options);
}

/** Reports a visible page that was blocked for long. Wraps `alert`, `confirm`, `prompt` and `print`. */
export function freezes({ minDurationMs = 5000, worker = true }: FreezesOptions = {}): Plugin {
  return (client) => {
    // The browser and the watchdog tell of the same gap, in either order.
    let frame: LongFrame | undefined;
    let waitedMs: number | undefined;
    let dialogAt = 0;

    function judge(): void {
      const script = frame?.scripts.find(
        (each) => each.sourceURL && each.duration > frame!.duration / 2,
      );
      const blockedMs = frame ? frame.blockingDuration + LONG_TASK_MS : waitedMs!;
      // The browser's clock runs on through a sleep that begins in the middle of a task.
      const hasSlept = waitedMs! < blockedMs / 4;
      frame = waitedMs = undefined;
      if (blockedMs >= minDurationMs && !hasSlept) {
        (client as PluginClient).withHost((host) => report(host, blockedMs, script));
      }
    }

    const beat = (isVisible?: boolean): void =>
      watchdog?.postMessage((isVisible ? [minDurationMs, ownRecord.key] : []) satisfies Beat);

    /** A dialog blocks the page too, but the person is in charge of it. */
    function noteDialog(): void {
      dialogAt = performance.now();
      beat();
    }
    const restores = DIALOGS.map((name) => beforeCall(window, name, noteDialog));

    const observer = new PerformanceObserver((list) => {
      for (const entry of list.getEntries()) {
        // One that is a little too short overrules the watchdog, which only estimates.
        const isLongest = entry.duration > (frame?.duration ?? minDurationMs / 2);
        // The clock is coarse, so a dialog's own frame may seem to start with it.
        if (isLongest && entry.startTime > dialogAt) {
          frame = entry as LongFrame;
          setTimeout(judge, VERDICT_MS);
        }
      }
    });
    const type = 'long-animation-frame';
    if (PerformanceObserver.supportedEntryTypes.includes(type)) {
      observer.observe({ type });
    }

    const watchdog = worker ? attempt(startWatchdog) : undefined;
    watchdog?.addEventListener('message', ({ data }: MessageEvent<number>) => {
      waitedMs = data;
      setTimeout(judge, VERDICT_MS);
    });

    const stops = [
      pollWhileVisible(minDurationMs / BEATS, beat),
      listen(['beforeprint', 'beforeunload'], noteDialog),
      ...restores,
    ];
    return () => {
      stops.forEach((stop) => stop());
      observer.disconnect();
      watchdog?.terminate();
    };
  };
}
