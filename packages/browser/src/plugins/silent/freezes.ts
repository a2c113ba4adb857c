import {
  attempt,
  type IntegrationOptions,
  type Plugin,
  type PluginClient,
  type PluginHost,
} from '@firebreak/core';
import { isPage } from '../../environment';
import { listen } from '../../listen';
import { wrapMethod } from '../wrap-method';
import { ownRecord } from './page-record';
import { BEAT_MS, startWatchdog } from './watchdog';
import { whileVisible } from './while-visible';

export interface FreezesOptions {
  /** The shortest block that is reported. Default: 5,000. */
  minDurationMs?: number;
  /** `false` starts no worker, for a page whose CSP allows none from a `blob:` URL. */
  worker?: boolean;
}

interface Script {
  duration: number;
  /** Spent in dialogs and synchronous requests. */
  pauseDuration: number;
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

/** What is known of one long gap. */
interface Gap {
  /** How long the browser says that the main thread worked. */
  blockedMs?: number;
  script?: Script;
  /** How long the watchdog waited for a beat. */
  awakeMs?: number;
}

/** `blockingDuration` leaves out a task's first 50 ms. */
const LONG_TASK_MS = 50;

function describeFrame({ blockingDuration, scripts }: LongFrame): Gap {
  return {
    blockedMs: scripts.reduce(
      (ms, each) => ms - each.pauseDuration,
      blockingDuration + LONG_TASK_MS,
    ),
    script: [...scripts].sort((one, other) => other.duration - one.duration)[0],
  };
}

function report(host: PluginHost, durationMs: number, script?: Script): void {
  // Clicks on the frozen page arrive after the freeze, and did not cause it.
  const midFreeze = Date.now() - BEAT_MS - durationMs / 2;
  const interaction = host
    .describePage()
    .breadcrumbs?.filter(({ category, timestamp }) => category === 'click' && timestamp < midFreeze)
    .pop()?.message;
  const {
    sourceURL: url,
    sourceFunctionName,
    sourceCharPosition: charPosition = -1,
  } = script ?? {};
  const isPlaced = url && charPosition >= 0;
  const options: IntegrationOptions = {
    category: 'freeze',
    // The symbolicator turns this offset into a position.
    callSite: isPlaced ? `    at ${url}:1:${charPosition + 1}` : '',
    extra: {
      durationMs: Math.round(durationMs),
      interaction: interaction && `click on ${interaction}`,
      script: isPlaced
        ? { url, function: sourceFunctionName, charPosition, invoker: script!.invoker }
        : undefined,
    },
  };
  host.captureException({ name: 'Freeze', message: 'The page stopped responding' }, options);
}

/** Reports a visible page that was blocked for long. Wraps `alert`, `confirm`, `prompt` and `print`. */
export function freezes({ minDurationMs = 5000, worker }: FreezesOptions = {}): Plugin {
  return (client) => {
    if (!isPage()) return;
    let gap: Gap = {};
    let verdict: ReturnType<typeof setTimeout> | undefined;

    function judge(): void {
      const { awakeMs, blockedMs = awakeMs! - BEAT_MS / 4, script } = gap;
      gap = {};
      // The browser's clock runs on through a sleep that begins in the middle of a task.
      if (blockedMs < minDurationMs || awakeMs! < blockedMs / 4) return;
      (client as PluginClient).withHost((host) => report(host, blockedMs, script));
    }

    /** The browser and the watchdog tell of the same gap, in either order. */
    function learn(more: Gap): void {
      gap = { ...gap, ...more };
      clearTimeout(verdict);
      verdict = setTimeout(judge, BEAT_MS);
    }

    const observer = new PerformanceObserver((list) => {
      for (const frame of list.getEntries() as LongFrame[]) {
        if (frame.duration >= minDurationMs) learn(describeFrame(frame));
      }
    });
    const type = 'long-animation-frame';
    if (PerformanceObserver.supportedEntryTypes.includes(type)) {
      observer.observe({ type, buffered: true });
    }

    const watchdog =
      worker === false ? undefined : attempt(() => startWatchdog((awakeMs) => learn({ awakeMs })));
    const rest = (): void => watchdog?.postMessage([]);
    const beat = (): void =>
      watchdog?.postMessage(document.hidden ? [] : [minDurationMs, ownRecord.key]);

    const stops = [
      whileVisible(() => {
        const timer = watchdog && setInterval(beat, BEAT_MS);
        beat();
        return () => {
          clearInterval(timer);
          rest();
        };
      }),
      // A dialog blocks the page too, but the person is in charge of it.
      listen(['beforeprint', 'beforeunload'], rest),
      ...(['alert', 'confirm', 'prompt', 'print'] as const).map((name) =>
        wrapMethod(globalThis, name, (call) => {
          rest();
          const answer = call();
          beat();
          return answer;
        }),
      ),
    ];
    return () => {
      for (const stop of stops) stop();
      clearTimeout(verdict);
      observer.disconnect();
      watchdog?.terminate();
    };
  };
}
