import { rm } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import type {
  NormalizedOutputOptions,
  OutputBundle,
  OutputChunk,
  OutputOptions,
  Plugin,
} from 'rollup';
import { describeChunk } from './describe-chunk';
import { noMapWarning, saveMaps } from './maps-folder';
import type { FirebreakOptions, StampedChunk } from './options';
import { isMap, withoutCompression } from './paths';
import {
  chunksOf,
  hashSources,
  hasSourceCode,
  isEmptyPageEntry,
  mapFileName,
  preloadedFiles,
  readMap,
} from './rollup-chunks';
import { findSentryId, shareId } from './sentry-stamp';
import { rebaseSources, type SourceMap } from './source-map';
import {
  addDebugIdComment,
  deriveDebugId,
  findDebugId,
  PLACEHOLDER_ID,
  registration,
} from './stamp';

/** Rollup's and Vite's plugin types differ by version, and every one of them accepts this. */
export interface BundlerPlugin {
  name: string;
}

/** How one build is to be treated. */
export interface Target {
  /** The project's folder. */
  root: string;
  keepMaps: boolean;
  /** The setting to build with, given the one that the output has. */
  sourcemap: (given: OutputOptions['sourcemap']) => OutputOptions['sourcemap'];
  /** Its files are handed to another build, which writes them. */
  isWorker?: boolean;
}

export const browserTarget = (root: string, { keepMaps = false }: FirebreakOptions): Target => ({
  root,
  keepMaps,
  sourcemap: (given) => (keepMaps && given === true ? true : 'hidden'),
});

const mapNames = (bundle: OutputBundle): string[] => [
  ...chunksOf(bundle).map(mapFileName),
  ...Object.keys(bundle).filter((name) => isMap(withoutCompression(name))),
];

/** Sentry's plugin uploads what was written, so the maps have to outlast that. */
const isForSentry = (bundle: OutputBundle): boolean =>
  chunksOf(bundle).some(({ code }) => findSentryId(code));

/**
 * The stamp goes in before minifying and hashing, with a placeholder of the ID's length, and the
 * file-name hash covers all that the ID derives from. The ID is filled in before any other plugin
 * sees the bundle, and the maps are taken after all of them have finished.
 *
 * `targetOf` gets a hook's `this`, and gives nothing for a build that is to be left alone.
 */
export function rollupPlugins(
  options: FirebreakOptions,
  targetOf: (context: unknown) => Target | undefined,
): Plugin[] {
  let defaultFolder = '.';

  const outputFolder = ({ dir, file }: NormalizedOutputOptions): string =>
    resolve(dir ?? (file ? dirname(file) : defaultFolder));

  const portable = (
    map: SourceMap,
    chunk: OutputChunk,
    output: NormalizedOutputOptions,
    root: string,
  ): SourceMap => rebaseSources(map, dirname(resolve(outputFolder(output), chunk.fileName)), root);

  const stamp: Plugin = {
    name: 'firebreak:stamp',
    outputOptions(output) {
      const sourcemap = targetOf(this)?.sourcemap(output.sourcemap);
      return sourcemap ? { ...output, sourcemap, sourcemapDebugIds: false } : null;
    },
    renderStart() {
      // Sources are relative to this when a build is not written, as with Vite's workers.
      if ('rolldownVersion' in this.meta) defaultFolder = 'dist';
    },
    intro(chunk) {
      return targetOf(this) && !isEmptyPageEntry(chunk) ? registration(PLACEHOLDER_ID) : '';
    },
    augmentChunkHash(chunk) {
      const target = targetOf(this);
      return target && hashSources(chunk.moduleIds, target.root);
    },
    generateBundle: {
      order: 'pre',
      handler(output, bundle) {
        const target = targetOf(this);
        if (!target) return;
        for (const chunk of chunksOf(bundle)) {
          if (isEmptyPageEntry(chunk)) continue;
          const map = portable(
            readMap(chunk, bundle) ?? { version: 3 },
            chunk,
            output,
            target.root,
          );
          const debugId = deriveDebugId(chunk.code, map, ...preloadedFiles(chunk, bundle));
          const code = shareId(chunk.code.replace(PLACEHOLDER_ID, debugId), debugId);
          chunk.code = addDebugIdComment(code, debugId);
        }
      },
    },
  };

  const collect: Plugin = {
    name: 'firebreak:collect',
    generateBundle: {
      order: 'post',
      async handler(output, bundle, isWritten) {
        const target = targetOf(this);
        if (!target) return;
        const { root, keepMaps, isWorker } = target;
        const mapsStay = keepMaps || ((isWritten || isWorker) && isForSentry(bundle));
        const stamped: Promise<StampedChunk>[] = [];
        for (const chunk of chunksOf(bundle)) {
          const { fileName, code } = chunk;
          const debugId = findDebugId(code);
          const map = readMap(chunk, bundle);
          const asset = bundle[mapFileName(chunk)];
          if (debugId && map) {
            stamped.push(
              describeChunk(fileName, { debugId, code, map: portable(map, chunk, output, root) }),
            );
          }
          if (hasSourceCode(chunk) && !/\w/.test(map?.mappings ?? '')) {
            this.warn(
              noMapWarning(fileName, 'Turn on source maps in each plugin that changes code.'),
            );
          }
          if (mapsStay && asset?.type === 'asset') {
            asset.source = JSON.stringify({ ...map, debugId, debug_id: undefined });
          }
        }
        if (!mapsStay) for (const name of mapNames(bundle)) delete bundle[name];
        await saveMaps(await Promise.all(stamped), options, {
          root,
          output: outputFolder(output),
          warn: (message) => this.warn(message),
        });
      },
    },
    writeBundle: {
      order: 'post',
      sequential: true,
      async handler(output, bundle) {
        const target = targetOf(this);
        if (!target || target.keepMaps || !isForSentry(bundle)) return;
        for (const name of mapNames(bundle))
          await rm(resolve(outputFolder(output), name), { force: true });
      },
    },
  };

  return [stamp, collect];
}
