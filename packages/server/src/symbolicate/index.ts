import {
  parseComponentStack,
  parseStack,
  type ErrorReport,
  type Exception,
  type FirebreakEvent,
  type StackFrame,
} from '@firebreak/core';
import { mapComponentFrames } from './component-frames';
import { mapFrame, type EventMaps } from './frames';
import { computeGroupId } from './group-id';
import { MapCache } from './map-cache';
import { folderSource, loaderSource, type MapLoader, type MapSource } from './map-sources';
import { normalizeDebugId } from './maps-folder';
import { decodeReactError } from './react-errors';
import { asList, asText, isRecord } from './untrusted';

export type { MapLoader };

const DEFAULT_FOLDER = '.firebreak/maps';
const DEFAULT_CACHE_BYTES = 256 * 1024 * 1024;
const MAX_FRAMES_PER_STACK = 200;
const MAX_FRAMES_PER_EVENT = 1000;
const MAX_SCRIPTS_PER_EVENT = 50;

export interface SymbolicatorOptions {
  /** The maps folder, or a function that loads one map. Default: `.firebreak/maps`. */
  maps?: string | MapLoader;
  /** The memory that parsed maps may take. Default: 256 MiB. */
  cacheBytes?: number;
}

export interface Symbolicator {
  /**
   * Returns a copy of an error event with `frames`, `componentFrames` and `groupId` added, and
   * any other event as it is. A missing or broken map never makes it reject.
   */
  symbolicate: <Event extends FirebreakEvent>(event: Event) => Promise<Event>;
}

async function loadMaps(
  stacks: StackFrame[][],
  debugIds: ErrorReport['debugIds'],
  source: MapSource,
): Promise<EventMaps> {
  const urls = new Set<string>();
  for (const stack of stacks) {
    for (const { file, column } of stack) {
      const isScript = file && file !== '<eval>' && column !== undefined;
      if (isScript && urls.size < MAX_SCRIPTS_PER_EVENT) urls.add(file);
    }
  }
  const entries = [...urls].map(
    async (url) => [url, await source(normalizeDebugId(asText(debugIds?.[url])), url)] as const,
  );
  return new Map(await Promise.all(entries));
}

function parseStacks(exceptions: Exception[]): StackFrame[][] {
  let room = MAX_FRAMES_PER_EVENT;
  return exceptions.map(({ stack, message }) => {
    const frames = parseStack(asText(stack), asText(message));
    const kept = frames.slice(0, Math.min(room, MAX_FRAMES_PER_STACK));
    room -= kept.length;
    return kept;
  });
}

function mapException(exception: Exception, stack: StackFrame[], maps: EventMaps): Exception {
  const mapped = { ...exception, frames: stack.map((frame) => mapFrame(frame, maps, 'name')) };
  const reactError = decodeReactError(asText(exception.message));
  // What symbolication adds is never taken from the sender.
  if (reactError) mapped.reactError = reactError;
  else if ('reactError' in mapped) delete mapped.reactError;
  return mapped;
}

/** Turns minified stacks into original source. Create one and keep it: it caches parsed maps. */
export function createSymbolicator({
  maps = DEFAULT_FOLDER,
  cacheBytes = DEFAULT_CACHE_BYTES,
}: SymbolicatorOptions = {}): Symbolicator {
  if (typeof maps !== 'string' && typeof maps !== 'function') {
    throw new TypeError('firebreak: `maps` must be a folder path or a function that loads a map.');
  }
  if (!Number.isSafeInteger(cacheBytes) || cacheBytes < 1) {
    throw new TypeError('firebreak: `cacheBytes` must be a positive whole number of bytes.');
  }
  const cache = new MapCache(cacheBytes);
  const source = typeof maps === 'string' ? folderSource(maps, cache) : loaderSource(maps, cache);

  async function symbolicateError(event: ErrorReport): Promise<ErrorReport> {
    const exceptions = asList(event.exceptions).filter(isRecord) as unknown as Exception[];
    const stacks = parseStacks(exceptions);
    const components = parseComponentStack(asText(event.componentStack)).slice(
      0,
      MAX_FRAMES_PER_STACK,
    );
    const eventMaps = await loadMaps([...stacks, components], event.debugIds, source);

    const result = { ...event };
    result.exceptions = exceptions.map((exception, index) =>
      mapException(exception, stacks[index] ?? [], eventMaps),
    );
    if (components.length > 0) result.componentFrames = mapComponentFrames(components, eventMaps);
    else if ('componentFrames' in result) delete result.componentFrames;
    result.groupId = computeGroupId(result);

    for (const map of eventMaps.values()) cache.release(map);
    return result;
  }

  return {
    symbolicate: async (event) =>
      event?.type === 'error' ? ((await symbolicateError(event)) as typeof event) : event,
  };
}
