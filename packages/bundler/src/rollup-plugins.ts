import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve } from 'node:path';
import type {
  NormalizedOutputOptions,
  OutputBundle,
  OutputChunk,
  Plugin,
  RenderedChunk,
} from 'rollup';
import { describeChunk, noMapWarning, saveMaps } from './maps-folder';
import type { FirebreakOptions, StampedChunk } from './options';
import { isMap, toPosix } from './paths';
import { parseSourceMap, rebaseSources, type SourceMap } from './source-map';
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

const chunksOf = (bundle: OutputBundle): OutputChunk[] =>
  Object.values(bundle).filter((output) => output.type === 'chunk');

const mapFileName = (chunk: OutputChunk): string =>
  chunk.sourcemapFileName ?? `${chunk.fileName}.map`;

/** The emitted file rather than `chunk.map`, which lacks what later plugins did. */
function readMap(chunk: OutputChunk, bundle: OutputBundle): SourceMap | undefined {
  const asset = bundle[mapFileName(chunk)];
  return asset?.type === 'asset' ? parseSourceMap(Buffer.from(asset.source).toString()) : undefined;
}

/** False for a chunk of the bundler's own making, which has nothing to map. */
const hasSourceCode = (chunk: OutputChunk): boolean =>
  Object.entries(chunk.modules).some(
    ([id, { renderedLength }]) =>
      renderedLength > 0 && isAbsolute(id) && /\.[cm]?[jt]sx?$/.test(id),
  );

/** Vite drops a page's entry that only imports. With a stamp it would stay, and cost a request. */
const isEmptyPageEntry = ({ facadeModuleId, modules }: RenderedChunk): boolean =>
  Boolean(facadeModuleId?.endsWith('.html')) &&
  Object.values(modules).every(({ renderedLength }) => renderedLength === 0);

/** Changes whenever a chunk's map would, even by a comment that leaves its code the same. */
function hashSources(moduleIds: string[], root: string): string {
  const hash = createHash('sha256');
  for (const id of moduleIds.filter(isAbsolute)) {
    const [path = ''] = id.split('?', 1);
    try {
      hash.update(readFileSync(path)).update(toPosix(relative(root, path)));
    } catch {
      // A virtual module, whose code is all there is to it.
    }
  }
  return hash.digest('hex');
}

/** The files that Vite will list in a chunk for preloading, after its ID has been fixed. */
function preloadedFiles(chunk: OutputChunk, bundle: OutputBundle): string[] {
  const files = new Set(chunk.dynamicImports);
  for (const file of files) {
    const { imports = [], viteMetadata } = (bundle[file] ?? {}) as {
      imports?: string[];
      viteMetadata?: { importedCss: Set<string> };
    };
    for (const imported of [...imports, ...(viteMetadata?.importedCss ?? [])]) files.add(imported);
  }
  return [...files];
}

/**
 * The stamp goes in before minifying and hashing, with a placeholder of the ID's length, and the
 * file-name hash covers all that the ID derives from. The ID is filled in before any other plugin
 * sees the bundle, and the maps are taken after all of them have finished.
 */
export function rollupPlugins(options: FirebreakOptions, getRoot: () => string): Plugin[] {
  let defaultFolder = '.';

  const outputFolder = ({ dir, file }: NormalizedOutputOptions): string =>
    resolve(dir ?? (file ? dirname(file) : defaultFolder));

  function portable(
    map: SourceMap,
    chunk: OutputChunk,
    output: NormalizedOutputOptions,
  ): SourceMap {
    return rebaseSources(map, dirname(resolve(outputFolder(output), chunk.fileName)), getRoot());
  }

  const stamp: Plugin = {
    name: 'firebreak:stamp',
    outputOptions: (output) => ({
      ...output,
      sourcemap: options.keepMaps && output.sourcemap === true ? true : 'hidden',
      sourcemapDebugIds: false,
    }),
    renderStart() {
      // Sources are relative to this when a build is not written, as with Vite's workers.
      if ('rolldownVersion' in this.meta) defaultFolder = 'dist';
    },
    intro: (chunk) => (isEmptyPageEntry(chunk) ? '' : registration(PLACEHOLDER_ID)),
    augmentChunkHash: (chunk) => hashSources(chunk.moduleIds, getRoot()),
    generateBundle: {
      order: 'pre',
      handler(output, bundle) {
        for (const chunk of chunksOf(bundle)) {
          if (isEmptyPageEntry(chunk)) continue;
          const map = readMap(chunk, bundle) ?? { version: 3 };
          const preloaded = preloadedFiles(chunk, bundle);
          const debugId = deriveDebugId(chunk.code, portable(map, chunk, output), ...preloaded);
          chunk.code = addDebugIdComment(chunk.code.replace(PLACEHOLDER_ID, debugId), debugId);
        }
      },
    },
  };

  const collect: Plugin = {
    name: 'firebreak:collect',
    generateBundle: {
      order: 'post',
      async handler(output, bundle) {
        const stamped: StampedChunk[] = [];
        for (const chunk of chunksOf(bundle)) {
          const { fileName, code } = chunk;
          const debugId = findDebugId(code);
          const map = readMap(chunk, bundle);
          const asset = bundle[mapFileName(chunk)];
          if (debugId && map) {
            stamped.push(
              describeChunk(fileName, { debugId, code, map: portable(map, chunk, output) }),
            );
          }
          if (hasSourceCode(chunk) && !/\w/.test(map?.mappings ?? '')) {
            this.warn(
              noMapWarning(fileName, 'Turn on source maps in each plugin that changes code.'),
            );
          }
          if (!options.keepMaps) delete bundle[mapFileName(chunk)];
          else if (asset?.type === 'asset') asset.source = JSON.stringify({ ...map, debugId });
        }
        if (!options.keepMaps)
          for (const name of Object.keys(bundle).filter(isMap)) delete bundle[name];
        await saveMaps(stamped, options, {
          root: getRoot(),
          output: outputFolder(output),
          warn: (message) => this.warn(message),
        });
      },
    },
  };

  return [stamp, collect];
}
