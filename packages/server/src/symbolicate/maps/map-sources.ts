import { withDeadline } from '../../deadline';
import type { Loaded, MapCache, ReadMap } from './map-cache';
import { fileOf, MapsFolder, normalizeDebugId } from './maps-folder';
import type { RawMap } from './pack-map';
import { REASONS } from '../reasons';

/** Without a debug ID, a deploy can put another script at the same URL. */
const BY_URL_TTL_MS = 60_000;
const LOADER_TIMEOUT_MS = 10_000;

/**
 * Returns a script's source map, or nothing if there is none. `debugId` is a checked UUID, or
 * undefined for a script without one. `url` is whatever the event says: never fetch or open it.
 *
 * Prefer text or bytes for a large map, since an object is decoded on the main thread. A miss is not
 * cached. A map found without an ID is kept for a minute, or until `revision` gives another text.
 */
export interface MapLoader {
  (
    debugId: string | undefined,
    url: string,
  ): Promise<RawMap | null | undefined> | RawMap | null | undefined;
  /** For a script without a debug ID: a text that changes whenever its map does. */
  revision?: (url: string) => string | undefined | Promise<string | undefined>;
}

export type MapSource = (debugId: string | undefined, url: string) => Loaded | Promise<Loaded>;

function isOfOtherBuild(map: Loaded, wantedId: string | undefined): boolean {
  const foundId = typeof map === 'string' ? undefined : normalizeDebugId(map.debugId);
  return Boolean(wantedId && foundId && foundId !== wantedId);
}

export function folderSource(path: string, cache: MapCache): MapSource {
  const folder = MapsFolder.open(path);
  return folder ? openFolderSource(folder, cache) : () => REASONS.noDisk;
}

function openFolderSource(folder: MapsFolder, cache: MapCache): MapSource {
  async function read(file: string): ReturnType<ReadMap> {
    const raw = await folder.read(file);
    return typeof raw === 'string' ? raw : { raw, isSpare: true };
  }

  const byDebugId = (debugId: string): Loaded | Promise<Loaded> =>
    cache.get(debugId, () => read(fileOf(debugId)));

  async function byName(url: string, wantedId: string | undefined): Promise<Loaded> {
    const match = await folder.findByName(url);
    if (typeof match === 'string') return wantedId ? REASONS.noMap : match;
    if ('debugId' in match) return wantedId ? REASONS.otherBuild : byDebugId(match.debugId);
    const map = await cache.get(`${match.revision} ${match.file}`, () => read(match.file));
    return isOfOtherBuild(map, wantedId) ? REASONS.otherBuild : map;
  }

  return async (debugId, url) => {
    const map = debugId ? await byDebugId(debugId) : REASONS.noMap;
    return map === REASONS.noMap ? byName(url, debugId) : map;
  };
}

class LoaderTimeout extends Error {}

const withinTimeout = <Result>(work: () => Result | Promise<Result>): Promise<Result> =>
  withDeadline(LOADER_TIMEOUT_MS, () => new LoaderTimeout(), work);

export function loaderSource(loader: MapLoader, cache: MapCache): MapSource {
  async function read(debugId: string | undefined, url: string): ReturnType<ReadMap> {
    try {
      const raw = await withinTimeout(() => loader(debugId, url));
      return raw ? { raw } : REASONS.noMap;
    } catch (error) {
      // The relay has the sender try again for a late map, and not for an unreadable one.
      return error instanceof LoaderTimeout ? REASONS.late : REASONS.unreadable;
    }
  }

  async function byUrl(url: string): Promise<Loaded> {
    const revision = await withinTimeout(() => loader.revision?.(url)).catch(() => undefined);
    return cache.get(`url ${url} ${revision}`, () => read(undefined, url), BY_URL_TTL_MS);
  }

  return async (debugId, url) => {
    if (!debugId) return byUrl(url);
    const map = await cache.get(debugId, () => read(debugId, url));
    if (!isOfOtherBuild(map, debugId)) return map;
    // Or a forged event could make a loader that goes by URL file one script's map under another's ID.
    cache.forget(debugId);
    return REASONS.otherBuild;
  };
}
