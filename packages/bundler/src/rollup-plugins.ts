import { rm } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import type {
  NormalizedOutputOptions,
  OutputBundle,
  OutputOptions,
  Plugin,
  PluginContext,
} from 'rollup';
import { describeChunk } from './describe-chunk';
import { locateSources } from './locate-sources';
import { saveMaps } from './maps-folder';
import type { FirebreakOptions } from './options';
import { chunksOf, hashSources, isEmptyPageEntry } from './rollup-chunks';
import {
  fitToBundle,
  fitToFiles,
  noteEdits,
  stampBundle,
  takeMaps,
  type Output,
} from './rollup-output';
import { PLACEHOLDER_ID, registration, STAMP_VERSION } from './stamp';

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
  /** The app had source maps on by itself, so one of its plugins may upload them. */
  hasOwnMaps: boolean;
  /** Its files are handed to another build, which writes them. */
  isWorker?: boolean;
  isServer?: boolean;
}

export const browserTarget = (
  root: string,
  { keepMaps = false }: FirebreakOptions,
  hasOwnMaps: boolean,
): Target => ({
  root,
  keepMaps,
  hasOwnMaps,
  sourcemap: (given) => (keepMaps && given === true ? true : 'hidden'),
});

const FIRST = ['firebreak:stamp', 'firebreak:watch'];
const LAST = ['firebreak:collect', 'firebreak:late-maps'];

/** Among hooks of one `order` the list decides, and where the app lists us must not matter. */
function surround(plugins: Plugin[]): Plugin[] {
  const rank = ({ name }: Plugin): number =>
    Number(LAST.includes(name)) - Number(FIRST.includes(name));
  return [...plugins].sort((one, other) => rank(one) - rank(other));
}

/** Puts the maps in the bundle, each fitting its chunk and with its ID. */
function emitMaps({ chunks, taken }: Output, bundle: OutputBundle, context: PluginContext): void {
  const maps = new Map(taken);
  for (const { mapName, map, debugId } of chunks) {
    const source = JSON.stringify({ ...map, debugId, debug_id: undefined });
    const asset = bundle[mapName];
    if (asset?.type === 'asset') asset.source = source;
    else if (maps.has(mapName)) maps.set(mapName, source);
  }
  for (const [fileName, source] of maps) context.emitFile({ type: 'asset', fileName, source });
}

/**
 * The stamp goes in before minifying and hashing, with a placeholder of the ID's length, and the
 * file-name hash covers all that the ID derives from. The ID is filled in and the maps are taken
 * before any other plugin sees the bundle. They are stored after all have finished with the code.
 *
 * `targetOf` gets a hook's `this`, and gives nothing for a build that is to be left alone.
 */
export function rollupPlugins(
  options: FirebreakOptions,
  targetOf: (context: unknown) => Target | undefined,
): Plugin[] {
  const outputs = new WeakMap<NormalizedOutputOptions, Output>();

  function open(settings: NormalizedOutputOptions, root: string, context: PluginContext): Output {
    // Sources are relative to this when a build is not written, as with Vite's workers.
    const unwritten = 'rolldownVersion' in context.meta ? 'dist' : '.';
    const folder = resolve(settings.dir ?? (settings.file ? dirname(settings.file) : unwritten));
    const warn = (message: string): void => context.warn(message);
    const output: Output = { root, folder, chunks: [], taken: new Map(), isForSentry: false, warn };
    outputs.set(settings, output);
    return output;
  }

  async function save({ root, folder, chunks, warn }: Output, { isServer }: Target): Promise<void> {
    const described = chunks.map(({ fileName, debugId, code, map }) => {
      const mapFolder = dirname(resolve(folder, fileName));
      const portable = locateSources(map, { root, output: folder, mapFolder });
      return describeChunk(fileName, { debugId, code, map: portable }, isServer);
    });
    await saveMaps(await Promise.all(described), options, { root, output: folder, warn });
  }

  const stamp: Plugin = {
    name: 'firebreak:stamp',
    options: {
      order: 'post',
      async handler(input) {
        const listed = await Promise.all(([await input.plugins] as unknown[]).flat(Infinity));
        return { ...input, plugins: surround(listed.flat(Infinity).filter(Boolean) as Plugin[]) };
      },
    },
    outputOptions(output) {
      const sourcemap = targetOf(this)?.sourcemap(output.sourcemap);
      return sourcemap ? { ...output, sourcemap, sourcemapDebugIds: false } : null;
    },
    intro(chunk) {
      return targetOf(this) && !isEmptyPageEntry(chunk) ? registration(PLACEHOLDER_ID) : '';
    },
    augmentChunkHash(chunk) {
      const target = targetOf(this);
      return target && STAMP_VERSION + hashSources(chunk.moduleIds, target.root);
    },
    generateBundle: {
      order: 'pre',
      handler(settings, bundle) {
        const target = targetOf(this);
        if (!target) return;
        const output = open(settings, target.root, this);
        stampBundle(output, bundle);
        if (!target.keepMaps) takeMaps(output, bundle);
      },
    },
  };

  const watch: Plugin = {
    name: 'firebreak:watch',
    generateBundle: {
      order: 'post',
      handler(settings, bundle) {
        const output = outputs.get(settings);
        if (!output) return;
        noteEdits(output, bundle);
        if (!targetOf(this)?.keepMaps) takeMaps(output, bundle);
      },
    },
  };

  const collect: Plugin = {
    name: 'firebreak:collect',
    generateBundle: {
      order: 'post',
      async handler(settings, bundle, isWritten) {
        const [output, target] = [outputs.get(settings), targetOf(this)];
        if (!output || !target) return;
        fitToBundle(output, bundle);
        if (!target.keepMaps) takeMaps(output, bundle);
        // Plugins that upload maps read them as they are written, so they get them until then.
        const lends = (isWritten || target.isWorker) && (target.hasOwnMaps || output.isForSentry);
        if (target.keepMaps || lends) emitMaps(output, bundle, this);
        else {
          output.taken.clear();
          // Or Vite would make a map file of it again.
          if (target.isWorker) for (const chunk of chunksOf(bundle)) chunk.map = null;
        }
        if (!isWritten) await save(output, target);
      },
    },
    writeBundle: {
      order: 'post',
      sequential: true,
      async handler(settings) {
        const [output, target] = [outputs.get(settings), targetOf(this)];
        if (!output || !target) return;
        const { folder, taken } = output;
        for (const name of taken.keys()) await rm(resolve(folder, name), { force: true });
        output.warn = (message) => this.warn(message);
        await fitToFiles(output);
        await save(output, target);
      },
    },
  };

  return [stamp, watch, collect];
}
