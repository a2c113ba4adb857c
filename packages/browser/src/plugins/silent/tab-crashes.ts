import {
  attempt,
  mayStore,
  storageNameOf,
  type Plugin,
  type PluginClient,
  type PluginHost,
} from '@firebreak/core';
import { isPage } from '../../environment';
import { listen } from '../../listen';
import { sessions } from '../health/sessions';
import { reportIfDead } from './dead-pages';
import { ownRecord, RECORD_PREFIX, type MemorySample, type PageRecord } from './page-record';
import { whileVisible } from './while-visible';

const SAVE_EVERY_MS = 5000;
/** Three minutes. */
const MAX_SAMPLES = 36;

const age = (): number => Math.round(performance.now());

function sampleMemory(): MemorySample {
  // Only Chromium has this.
  const { memory } = performance as { memory?: Record<string, number> };
  return {
    ageMs: age(),
    heapBytes: memory?.usedJSHeapSize,
    heapLimitBytes: memory?.jsHeapSizeLimit,
    domNodes: document.getElementsByTagName('*').length,
  };
}

/** Keeps this page's record fresh, and looks for those of dead pages. Returns the way to stop. */
function keepRecord(host: PluginHost, memory: MemorySample[]): () => void {
  const prefix = `${RECORD_PREFIX}${storageNameOf(host.options)}:`;
  const key = prefix + host.describePage().sessionId;
  let isStopped = false;
  let release: (() => void) | undefined;

  function save(): void {
    // Without the lock, others would take the record for a dead page's.
    ownRecord.key = release && !isStopped && mayStore(host.options) ? key : undefined;
    attempt(() => {
      if (!ownRecord.key) return localStorage.removeItem(key);
      const record: PageRecord = {
        savedAt: Date.now(),
        ageMs: age(),
        page: host.describePage(),
        session: sessions.get(host),
        memory,
      };
      localStorage.setItem(key, JSON.stringify(record));
    });
  }

  function tick(): void {
    if (memory.push(sampleMemory()) > MAX_SAMPLES) memory.shift();
    save();
    for (const other of (ownRecord.key && attempt(() => Object.keys(localStorage))) || []) {
      if (other !== key && other.slice(0, -32) === prefix) reportIfDead(host, other);
    }
  }

  const hold = (resolve: (value?: unknown) => void): void => {
    release = resolve;
    if (isStopped) release();
    else tick();
  };
  navigator.locks.request(key, () => new Promise(hold)).catch(() => {});
  const timer = setInterval(tick, SAVE_EVERY_MS);
  // Before the app acts on a click, and once its router has acted on a new address.
  const stopClicks = listen(['click'], save);
  const { navigation } = globalThis as { navigation?: EventTarget };
  const stopNavigations = listen(['currententrychange'], () => queueMicrotask(save), navigation);

  return () => {
    isStopped = true;
    clearInterval(timer);
    stopClicks();
    stopNavigations();
    save();
    // A held lock would keep the page out of the back/forward cache.
    release?.();
  };
}

/** Reports a page that died while it was visible, from the next visit or another open tab. */
export function tabCrashes(): Plugin {
  return (client) => {
    const memory: MemorySample[] = [];
    let isWanted = isPage() && !!navigator.locks;
    let stop: (() => void) | undefined;
    (client as PluginClient).withHost((host) => {
      if (isWanted) stop = whileVisible(() => keepRecord(host, memory));
    });
    return () => {
      isWanted = false;
      stop?.();
    };
  };
}
