import {
  attempt,
  mayStore,
  storageNameOf,
  type Plugin,
  type PluginClient,
  type PluginHost,
} from '@firebreak/core';
import { listen } from '../../listen';
import { updateOnDeath } from '../health/sessions';
import { reportIfDead } from './dead-pages';
import { onDismissal } from './on-dismissal';
import { onScopeChange } from './on-scope-change';
import { ownRecord, RECORD_PREFIX, type MemorySample, type PageRecord } from './page-record';
import { pollWhileVisible } from './poll-while-visible';

/** Seldom, since each save wakes an idle page and writes to storage. */
const SAVE_EVERY_MS = 10_000;
/** Longer than a closed tab lives on. */
const CLOSING_MS = 1000;
/** Three minutes. */
const MAX_SAMPLES = 18;
const SESSION_ID_LENGTH = 32;

type Chromium = { memory?: Record<string, number> };

function sampleMemory(): MemorySample {
  return {
    ageMs: Math.round(performance.now()),
    heapBytes: (performance as Chromium).memory?.usedJSHeapSize,
    heapLimitBytes: (performance as Chromium).memory?.jsHeapSizeLimit,
    domNodes: document.all.length,
  };
}

/** Keeps this page's record fresh, and looks for those of dead pages. Returns the way to stop. */
function keepRecord(host: PluginHost): () => void {
  const prefix = `${RECORD_PREFIX}${storageNameOf(host.options)}:`;
  const key = prefix + host.describePage().sessionId;
  const memory: MemorySample[] = [];
  let isShown: boolean;
  let isAsking = false;
  /** Set while the lock is held. Without it, others would take the record for a dead page's. */
  let release: (() => void) | undefined;

  function save(): void {
    ownRecord.key = release && isShown && mayStore(host.options) && key;
    if (!ownRecord.key) return localStorage.removeItem(key);
    localStorage.setItem(
      key,
      JSON.stringify({
        timestamp: Date.now(),
        ofPage: host.describePage(),
        session: updateOnDeath.get(host),
        extra: { ageMs: Math.round(performance.now()), memory },
      } satisfies PageRecord),
    );
  }

  function takeLock(): void {
    if (isAsking) return;
    isAsking = true;
    const hold = (): Promise<void> =>
      new Promise((resolve) => {
        isAsking = false;
        release = resolve;
        step(isShown);
      });
    navigator.locks.request(key, hold).catch(() => (isAsking = false));
  }

  function step(isVisible: boolean): void {
    isShown = isVisible;
    if (release && memory.push(sampleMemory()) > MAX_SAMPLES) memory.shift();
    attempt(save);
    if (!isVisible) {
      // A held lock would keep the page out of the back/forward cache.
      release?.();
      release = undefined;
    } else if (!release) {
      takeLock();
    } else if (ownRecord.key) {
      for (const other in localStorage) {
        if (other.slice(0, -SESSION_ID_LENGTH) === prefix) reportIfDead(host, other);
      }
    }
  }

  let stopPolling = pollWhileVisible(SAVE_EVERY_MS, step);
  let comeback: ReturnType<typeof setTimeout> | undefined;

  function resume(): void {
    clearTimeout(comeback);
    comeback = undefined;
    stopPolling = pollWhileVisible(SAVE_EVERY_MS, step);
  }

  /** The page may be about to end. It stays if the person says so, or if a link was a download. */
  function standDown(forMs: number): void {
    stopPolling();
    clearTimeout(comeback);
    comeback = setTimeout(resume, forMs);
  }

  const stops = [
    () => stopPolling(),
    () => clearTimeout(comeback),
    // Firefox decides on the back/forward cache before `pagehide`, so the lock has to go earlier.
    listen(['beforeunload'], () => standDown(SAVE_EVERY_MS)),
    // Chromium ends a tab that is closed over a dialog without `pagehide`.
    onDismissal(() => standDown(CLOSING_MS)),
    listen(['pageshow', 'pointerdown', 'keydown'], () => comeback && resume()),
    onScopeChange(host, save),
    // Before the app acts on a click, and once its router has acted on a new address.
    listen(['click'], save),
    listen(['navigatesuccess'], save, (globalThis as { navigation?: EventTarget }).navigation),
  ];
  return () => stops.forEach((stop) => stop());
}

/** Reports a page that died while it was visible, from the next visit or another open tab. */
export function tabCrashes(): Plugin {
  return (client) => {
    let isWanted = true;
    let stop: (() => void) | undefined;
    (client as PluginClient).withHost((host) => {
      if (isWanted) stop = keepRecord(host);
    });
    return () => {
      isWanted = false;
      stop?.();
    };
  };
}
