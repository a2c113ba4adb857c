import { stat } from 'node:fs/promises';
import type { Alert, Store } from '@firebreak/inbox';
import type { Symbolicator } from '@firebreak/server';

const ROUND_MS = 1000;
const PRUNE_EVERY_MS = 3_600_000;
/** A file that was being copied when the folder changed is whole some moments later. */
const COPYING_MS = 10_000;
/** For changes that the folder's own time does not show, such as those in its subfolders. */
const LOOK_FOR_MAPS_EVERY_MS = 30_000;

export interface UpkeepOptions {
  store: Store;
  symbolicator: Symbolicator;
  /** Absent for a loader. A dev server's would answer with the map of code that has changed since. */
  mapsFolder?: string;
  onAlert: (alert: Alert) => void;
  onError: (error: Error) => void;
}

export interface Upkeep {
  /** Resolves when the work that was waiting at the start is done. */
  started: Promise<void>;
  /** Hands over the alerts that are due, and starts nothing further. */
  stop: () => Promise<void>;
}

/** The store's background work, one job at a time, so that no alert tells of a half-moved group. */
export function startUpkeep(options: UpkeepOptions): Upkeep {
  const { store, symbolicator, mapsFolder, onAlert, onError } = options;
  const next = { prune: 0, maps: 0 };
  const folder = { changedAt: 0, busyUntil: 0 };
  let timer: NodeJS.Timeout | undefined;
  let isStopped = false;

  async function prune(): Promise<void> {
    if (Date.now() < next.prune) return;
    await store.prune();
    next.prune = Date.now() + PRUNE_EVERY_MS;
  }

  async function applyLateMaps(): Promise<void> {
    const stats = mapsFolder ? await stat(mapsFolder).catch(() => undefined) : undefined;
    if (!stats) return;
    const now = Date.now();
    if (stats.ctimeMs !== folder.changedAt) {
      Object.assign(folder, { changedAt: stats.ctimeMs, busyUntil: now + COPYING_MS });
    }
    if (now > folder.busyUntil && now < next.maps) return;
    await store.applyLateMaps(symbolicator.symbolicate);
    next.maps = Date.now() + LOOK_FOR_MAPS_EVERY_MS;
  }

  async function sendAlerts(): Promise<void> {
    while (store.hasDueAlerts()) (await store.takeAlerts()).forEach(onAlert);
  }

  async function attempt(job: () => Promise<unknown>): Promise<void> {
    await job().catch((cause: Error) => {
      if (!isStopped) onError(new Error(`The inbox's upkeep failed: ${cause.message}`, { cause }));
    });
  }

  async function round(): Promise<void> {
    for (const job of [prune, store.regroupOutdated, applyLateMaps, sendAlerts]) {
      if (!isStopped) await attempt(job);
    }
    if (!isStopped) timer = setTimeout(() => void round(), ROUND_MS).unref();
  }

  return {
    started: round(),
    stop() {
      isStopped = true;
      clearTimeout(timer);
      return attempt(sendAlerts);
    },
  };
}
