import type { ErrorReport, FirebreakEvent } from '@firebreak/core';
import { createWarnings, type OnWarning } from '../warnings';
import type { EventMaps } from './frames/stack-frames';
import { MapCache, type Loaded } from './maps/map-cache';
import { mapError, parseError, scriptsOf, type ParsedError } from './map-event';
import { folderSource, loaderSource, type MapLoader } from './maps/map-sources';
import { normalizeDebugId } from './maps/maps-folder';
import { warnOfMissingMap } from './maps/missing-maps';
import { REASONS } from './reasons';
import { asText, detached } from '@firebreak/report';
import { inTurn } from './work';

export type { MapLoader };

const DEFAULT_FOLDER = '.firebreak/maps';
/** Servers refuse longer ones, and a URL may become a key in the cache. */
const MAX_URL_LENGTH = 8192;
const DEFAULT_CACHE_BYTES = 256 * 2 ** 20;

export interface SymbolicatorOptions {
  /** The maps folder, or a function that loads one map. Default: `.firebreak/maps`. */
  maps?: string | MapLoader;
  /** The memory that parsed maps may take. Default: 256 MiB. */
  cacheBytes?: number;
  /** Hears once of each thing to fix in the set-up, such as a missing map. Default: the console. */
  onWarning?: OnWarning;
}

export interface Symbolicator {
  /**
   * Returns a copy of an error event with `frames`, `componentFrames` and `groupId` added, and
   * any other event as it is. A missing or broken map never makes it reject. An event that has
   * been through it before is mapped anew.
   */
  symbolicate: <Event extends FirebreakEvent>(event: Event) => Promise<Event>;
}

export interface CachingSymbolicator extends Symbolicator {
  /** Drops what is known of a map, after it has been added or replaced. */
  forget: (debugId: string) => void;
}

/** Maps an error, analysing the sources that it turns out to need. */
async function mapFully(parsed: ParsedError, maps: EventMaps): Promise<ErrorReport> {
  for (;;) {
    const analyses: Promise<void>[] = [];
    const mapped = await inTurn(() => {
      const result = mapError(parsed, maps);
      for (const map of maps.values()) {
        if (typeof map !== 'string') analyses.push(...map.analyseWanted());
      }
      return result;
    });
    if (analyses.length === 0) return mapped;
    await Promise.all(analyses);
  }
}

/** For an event that cannot wait for its maps any longer. Its frames say so. */
export async function symbolicateWithoutMaps(event: FirebreakEvent): Promise<FirebreakEvent> {
  if (event.type !== 'error') return event;
  const parsed = parseError(event);
  return mapFully(parsed, new Map(scriptsOf(parsed).map((url) => [url, REASONS.late])));
}

/** Turns minified stacks into original source. Create one and keep it: it caches parsed maps. */
export function createSymbolicator({
  maps = DEFAULT_FOLDER,
  cacheBytes = DEFAULT_CACHE_BYTES,
  onWarning,
}: SymbolicatorOptions = {}): CachingSymbolicator {
  if (typeof maps !== 'string' && typeof maps !== 'function') {
    throw new TypeError('firebreak: `maps` must be a folder path or a function that loads a map.');
  }
  if (!Number.isSafeInteger(cacheBytes) || cacheBytes < 1) {
    throw new TypeError('firebreak: `cacheBytes` must be a positive whole number of bytes.');
  }
  const warnings = createWarnings(onWarning);
  const cache = new MapCache(cacheBytes, () => {
    const size = `${Number((cacheBytes / 2 ** 20).toFixed(2))} MiB`;
    const message = `The source maps in use do not fit in their cache of ${size}, so they are parsed over and over. Make the cache larger (cacheBytes).`;
    warnings.sayOnce('map-cache', { code: 'map-cache', message });
  });
  const source = typeof maps === 'string' ? folderSource(maps, cache) : loaderSource(maps, cache);
  const place = typeof maps === 'string' ? ` (${maps})` : '';

  async function load(url: string, { debugIds }: ErrorReport): Promise<[string, Loaded]> {
    const debugId = normalizeDebugId(asText(debugIds?.[url]));
    const isScript = debugId !== undefined || url.length <= MAX_URL_LENGTH;
    const map = isScript ? await source(debugId, detached(url)) : REASONS.noMap;
    if (typeof map === 'string') warnOfMissingMap(warnings, { url, debugId, reason: map }, place);
    return [url, map];
  }

  async function symbolicateError(event: ErrorReport): Promise<ErrorReport> {
    const parsed = parseError(event);
    const eventMaps = new Map(await Promise.all(scriptsOf(parsed).map((url) => load(url, event))));
    const mapped = await mapFully(parsed, eventMaps);
    for (const map of eventMaps.values()) if (typeof map !== 'string') cache.release(map);
    return mapped;
  }

  return {
    symbolicate: async (event) =>
      event?.type === 'error' ? ((await symbolicateError(event)) as typeof event) : event,
    forget(given) {
      const debugId = normalizeDebugId(given) ?? given;
      cache.forget(debugId);
      warnings.forget(debugId);
    },
  };
}
