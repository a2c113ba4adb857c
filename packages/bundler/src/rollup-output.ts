import { readFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import type { OutputBundle, OutputChunk } from 'rollup';
import { followEdits, rewriteWarning, type Mapped } from './late-edits';
import { noMapWarning } from './maps-folder';
import { isMap, withoutCompression } from './paths';
import {
  chunksOf,
  hasSourceCode,
  isEmptyPageEntry,
  mapFileName,
  preloadedFiles,
  readMap,
} from './rollup-chunks';
import { findSentryId, shareId } from './sentry-stamp';
import { rebaseSources } from './source-map';
import { addDebugIdComment, deriveDebugId, findDebugId, PLACEHOLDER_ID } from './stamp';

/** A stamped chunk. `code` and `map` are kept in step while other plugins work on it. */
export interface Tracked extends Mapped {
  debugId: string;
  fileName: string;
  mapName: string;
  /** The code as it was last seen, which `map` may not fit yet. */
  latest: string;
  /** The bundler's own mappings, to tell whether a plugin has renewed them. */
  givenMappings: string | undefined;
}

/** One output of a build, from its stamping to its writing. */
export interface Output {
  root: string;
  folder: string;
  chunks: Tracked[];
  /** The map files that were taken out of the bundle, by name. */
  taken: Map<string, string | Uint8Array>;
  isForSentry: boolean;
  warn: (message: string) => void;
}

/** Another build made and named it, so its bytes are not ours to change. */
const isPrebuilt = (chunk: OutputChunk): boolean =>
  !chunk.code.includes(PLACEHOLDER_ID) && Object.keys(chunk.modules).length === 0;

/** Gives each chunk its ID, in the place of the placeholder. */
export function stampBundle(output: Output, bundle: OutputBundle): void {
  for (const chunk of chunksOf(bundle)) {
    if (isEmptyPageEntry(chunk) || isPrebuilt(chunk)) continue;
    const { fileName } = chunk;
    const map = readMap(chunk, bundle);
    const mapFolder = dirname(resolve(output.folder, fileName));
    const portable = rebaseSources(map ?? { version: 3 }, mapFolder, output.root);
    const debugId = deriveDebugId(chunk.code, portable, ...preloadedFiles(chunk, bundle));
    const filled = shareId(chunk.code.replace(PLACEHOLDER_ID, debugId), debugId);
    const code = addDebugIdComment(filled, debugId);
    chunk.code = code;
    output.isForSentry ||= findSentryId(code) !== undefined;
    if (!/\w/.test(map?.mappings ?? '') && hasSourceCode(chunk)) {
      output.warn(noMapWarning(fileName, 'Turn on source maps in each plugin that changes code.'));
    }
    if (!map) continue;
    const names = { debugId, fileName, mapName: mapFileName(chunk) };
    output.chunks.push({ ...names, code, latest: code, map, givenMappings: map.mappings });
  }
}

/** Out of the bundle, no plugin can list a map for precaching, compress it or pack it. */
export function takeMaps({ taken }: Output, bundle: OutputBundle): void {
  const chunkMaps = new Set(chunksOf(bundle).map(mapFileName));
  for (const [name, file] of Object.entries(bundle)) {
    if (file.type !== 'asset' || !(chunkMaps.has(name) || isMap(withoutCompression(name))))
      continue;
    taken.set(name, file.source);
    delete bundle[name];
  }
}

function findChunk({ fileName, debugId }: Tracked, bundle: OutputBundle): OutputChunk | undefined {
  const named = bundle[fileName];
  if (named?.type === 'chunk') return named;
  return chunksOf(bundle).find(({ code }) => findDebugId(code) === debugId);
}

/** Takes note of what other plugins have done to the chunks, before any removes one. */
export function noteEdits(output: Output, bundle: OutputBundle): void {
  for (const tracked of output.chunks) {
    const chunk = findChunk(tracked, bundle);
    if (chunk) Object.assign(tracked, { latest: chunk.code, fileName: chunk.fileName });
  }
}

/** False for a chunk that a plugin has dropped, or has moved into a page. A compressed one counts. */
function isShipped(tracked: Tracked, bundle: OutputBundle, { warn }: Output): boolean {
  const { fileName, debugId } = tracked;
  if (fileName in bundle || Object.keys(bundle).some((name) => name.startsWith(`${fileName}.`))) {
    return true;
  }
  const host = Object.values(bundle).find(
    (file) => file.type === 'asset' && Buffer.from(file.source).includes(debugId),
  );
  if (host && !host.fileName.endsWith('.map')) {
    warn(
      `${fileName} was moved into ${host.fileName}, where its source map does not fit, so its frames will stay minified. Leave it in a file of its own.`,
    );
  }
  return false;
}

function fitMap(tracked: Tracked, output: Output, chunk?: OutputChunk): void {
  const { map, isRewritten } = followEdits(tracked, tracked.latest);
  Object.assign(tracked, { code: tracked.latest, map });
  if (!isRewritten) return;
  const renewed = chunk && readMap(chunk, {});
  if (renewed && renewed.mappings !== tracked.givenMappings) tracked.map = renewed;
  else output.warn(rewriteWarning(tracked.fileName));
}

/** Makes each map fit its chunk as the other plugins have left it. */
export function fitToBundle(output: Output, bundle: OutputBundle): void {
  noteEdits(output, bundle);
  output.chunks = output.chunks.filter((tracked) => isShipped(tracked, bundle, output));
  for (const tracked of output.chunks) fitMap(tracked, output, findChunk(tracked, bundle));
}

/** The same for plugins that edit a chunk after it has been written. */
export async function fitToFiles(output: Output): Promise<void> {
  for (const tracked of output.chunks) {
    const code = await readFile(resolve(output.folder, tracked.fileName), 'utf8').catch(() => '');
    // It may be gone, or compressed under its own name.
    if (!code.includes(tracked.debugId)) continue;
    tracked.latest = code;
    fitMap(tracked, output);
  }
}
