import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Loaded, MapCache, ReadMap } from './map-cache';
import {
  findByName,
  hasNewerFormat,
  isMissing,
  normalizeDebugId,
  pathForDebugId,
} from './maps-folder';
import { REASONS } from './reasons';
import type { RawMap } from './script-map';

/** Without a debug ID, a deploy can put another script at the same URL. */
const BY_URL_TTL_MS = 60_000;
const LOADER_TIMEOUT_MS = 10_000;

/**
 * Returns a script's source map, or nothing if there is none. `debugId` is a checked UUID, or
 * undefined for a script without one. `url` is whatever the event says: never fetch or open it.
 */
export type MapLoader = (
  debugId: string | undefined,
  url: string,
) => Promise<RawMap | null | undefined> | RawMap | null | undefined;

export type MapSource = (debugId: string | undefined, url: string) => Loaded | Promise<Loaded>;

function isOfOtherBuild(map: Loaded, wantedId: string | undefined): boolean {
  const foundId = typeof map === 'string' ? undefined : normalizeDebugId(map.debugId);
  return Boolean(wantedId && foundId && foundId !== wantedId);
}

export function folderSource(relativeFolder: string, cache: MapCache): MapSource {
  const folder = resolve(relativeFolder);

  async function read(path: string): ReturnType<ReadMap> {
    if (await hasNewerFormat(folder)) return REASONS.newerFormat;
    return readFile(path).then(
      (raw) => ({ raw }),
      (error) => (isMissing(error) ? REASONS.noMap : REASONS.unreadable),
    );
  }

  const byDebugId = (debugId: string): Loaded | Promise<Loaded> =>
    cache.get(debugId, () => read(pathForDebugId(folder, debugId)));

  async function byName(url: string, wantedId: string | undefined): Promise<Loaded> {
    const match = await findByName(folder, url);
    if (typeof match === 'string') return wantedId ? REASONS.noMap : match;
    if ('debugId' in match) return wantedId ? REASONS.otherBuild : byDebugId(match.debugId);
    const map = await cache.get(`${match.revision} ${match.path}`, () => read(match.path));
    return isOfOtherBuild(map, wantedId) ? REASONS.otherBuild : map;
  }

  return async (debugId, url) => {
    const map = debugId ? await byDebugId(debugId) : REASONS.noMap;
    return map === REASONS.noMap ? byName(url, debugId) : map;
  };
}

export function loaderSource(loader: MapLoader, cache: MapCache): MapSource {
  async function read(debugId: string | undefined, url: string): ReturnType<ReadMap> {
    let timer: NodeJS.Timeout | undefined;
    const timeout = new Promise<never>((_, reject) => {
      timer = setTimeout(reject, LOADER_TIMEOUT_MS);
    });
    try {
      const raw = await Promise.race([loader(debugId, url), timeout]);
      return raw ? { raw } : REASONS.noMap;
    } finally {
      clearTimeout(timer);
    }
  }

  return async (debugId, url) => {
    if (!debugId) return cache.get(`url ${url}`, () => read(debugId, url), BY_URL_TTL_MS);
    const map = await cache.get(debugId, () => read(debugId, url));
    if (!isOfOtherBuild(map, debugId)) return map;
    // Or a forged event could make a loader that goes by URL file one script's map under another's ID.
    cache.forget(debugId);
    return REASONS.otherBuild;
  };
}
