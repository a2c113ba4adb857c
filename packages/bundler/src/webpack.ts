import { rm } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import type { Compilation, Compiler } from 'webpack';
import { describeChunk } from './describe-chunk';
import { noMapWarning, saveMaps } from './maps-folder';
import { checkOptions, type FirebreakOptions, type StampedChunk } from './options';
import { isMap, isScript, withoutCompression } from './paths';
import { findSentryId, shareId } from './sentry-stamp';
import { createSetupCheck } from './setup-check';
import { parseSourceMap, rebaseSources, type SourceMap } from './source-map';
import { deriveDebugId, findDebugId, stampChunk } from './stamp';

export type { FirebreakOptions, StampedChunk } from './options';

/** Fits both webpack's and Rspack's `plugins`, without needing the types of either. */
export interface WebpackPlugin {
  apply: (compiler: unknown) => void;
}

const NAME = 'firebreak';

/** Sentry's plugin uploads what was emitted, so these compilations' maps are removed after that. */
const awaitingSentry = new WeakSet<Compilation>();

interface Script {
  fileName: string;
  code: string;
  mapName: string;
  map?: SourceMap;
}

function scriptsOf(compilation: Compilation): Script[] {
  return compilation
    .getAssets()
    .filter(({ name, info }) => isScript(name) && !info.hotModuleReplacement)
    .map(({ name, source, info }) => {
      const [mapName = name.replace(/\?|$/, '.map$&')] = [info.related?.sourceMap ?? []].flat();
      const json = compilation.getAsset(mapName)?.source.source().toString();
      const map = json ? parseSourceMap(json) : undefined;
      return { fileName: name, code: source.source().toString(), mapName, map };
    });
}

/** `sourceMapFilename` can give a map any name, so the asset that it belongs to is asked too. */
const mapsOf = (compilation: Compilation): string[] =>
  compilation
    .getAssets()
    .flatMap(({ name, info }) =>
      isMap(withoutCompression(name)) ? name : (info.related?.sourceMap ?? []),
    );

/** Leaves out the chunks that a bundler or framework makes from no file, which have nothing to map. */
function filesWithSource({ chunks, chunkGraph }: Compilation): Set<string> {
  const withSource = [...chunks].filter((chunk) =>
    chunkGraph.getChunkModules(chunk).some((module) => module.nameForCondition()),
  );
  return new Set(withSource.flatMap((chunk) => [...chunk.files]));
}

function tapCompilation(
  compilation: Compilation,
  compiler: Compiler,
  options: FirebreakOptions,
): void {
  const { Compilation: stages, javascript, sources, WebpackError } = compiler.webpack;
  const root = compiler.context;
  const warn = (message: string): void => {
    compilation.warnings.push(new WebpackError(`${NAME}: ${message}`));
  };
  const portable = (map: SourceMap, mapName: string): SourceMap =>
    rebaseSources(map, dirname(resolve(compiler.outputPath, mapName)), root);

  // For [chunkhash], which is not taken from the final bytes: a stamped chunk needs a new name.
  javascript.JavascriptModulesPlugin.getCompilationHooks(compilation).chunkHash.tap(
    NAME,
    (_, hash) => {
      hash.update(NAME);
    },
  );

  // Maps now exist, while integrity hashes and real content hashes are still to come.
  compilation.hooks.processAssets.tap(
    { name: NAME, stage: stages.PROCESS_ASSETS_STAGE_DEV_TOOLING + 1 },
    () => {
      for (const { fileName, code, mapName, map } of scriptsOf(compilation)) {
        if (!map) continue;
        const stored = portable(map, mapName);
        const shared = findSentryId(code) ? shareId(code, deriveDebugId(code, stored)) : code;
        const stamped = stampChunk(shared, map, stored);
        compilation.updateAsset(fileName, new sources.RawSource(stamped.code));
        compilation.updateAsset(mapName, new sources.RawSource(JSON.stringify(stamped.map)));
      }
    },
  );

  // File names are now final, while compressed copies and manifests are still to come.
  compilation.hooks.processAssets.tapPromise(
    { name: NAME, stage: stages.PROCESS_ASSETS_STAGE_OPTIMIZE_HASH + 1 },
    async () => {
      const withSource = filesWithSource(compilation);
      const stamped: Promise<StampedChunk>[] = [];
      for (const { fileName, code, mapName, map } of scriptsOf(compilation)) {
        const debugId = findDebugId(code);
        if (debugId && map) {
          stamped.push(describeChunk(fileName, { debugId, code, map: portable(map, mapName) }));
        } else if (withSource.has(fileName) && code.trim()) {
          warn(noMapWarning(fileName, 'Turn on source maps in the minimizer and in each loader.'));
        }
      }
      const chunks = await Promise.all(stamped);
      if (!options.keepMaps) {
        if (chunks.some(({ code }) => findSentryId(code))) awaitingSentry.add(compilation);
        else for (const name of mapsOf(compilation)) compilation.deleteAsset(name);
      }
      await saveMaps(chunks, options, { root, output: compiler.outputPath, warn });
    },
  );
}

async function removeEmittedMaps(
  compilation: Compilation,
  { outputPath }: Compiler,
): Promise<void> {
  for (const name of mapsOf(compilation)) {
    await rm(resolve(outputPath, name.split('?', 1)[0] ?? name), { force: true });
  }
}

/** Runs in development too. Modules are listed before any are merged into others. */
function tapSetupCheck(compiler: Compiler, options: FirebreakOptions): void {
  const check = createSetupCheck(options);
  compiler.hooks.thisCompilation.tap(NAME, (compilation) => {
    const isServer = compiler.platform?.node && !compiler.platform.web;
    if (options.checkSetup === false || isServer) return;
    compilation.hooks.finishModules.tapPromise(NAME, (modules) => {
      const paths = Array.from(modules, (module) => module.nameForCondition() ?? '');
      return check({ root: compiler.context, paths }, console.warn);
    });
  });
}

/** webpack's own minifier maps the whole body of a function that it inlines to the call. */
function preventInlining({ options: { optimization } }: Compiler): void {
  const settings = optimization.minimizeOptions;
  if (!settings?.javascript || settings.javascript.compress === false) return;
  const compress = { inline: false, ...(settings.javascript.compress as object) };
  optimization.minimizeOptions = { ...settings, javascript: { ...settings.javascript, compress } };
}

/** For webpack 5 and Rspack: stamps every chunk with a debug ID and moves its map to the maps folder. */
export function firebreak(options: FirebreakOptions = {}): WebpackPlugin {
  checkOptions(options);
  return {
    apply(anyCompiler) {
      const compiler = anyCompiler as Compiler;
      const { mode, devtool } = compiler.options;
      tapSetupCheck(compiler, options);
      if (mode === 'development') return;
      compiler.options.devtool =
        options.keepMaps && devtool === 'source-map' ? devtool : 'hidden-source-map';
      // By then the defaults are filled in, and the minifier has yet to read them.
      compiler.hooks.afterEnvironment.tap(NAME, () => preventInlining(compiler));
      compiler.hooks.thisCompilation.tap(NAME, (compilation) =>
        tapCompilation(compilation, compiler, options),
      );
      compiler.hooks.done.tapPromise(NAME, async ({ compilation }) => {
        if (awaitingSentry.has(compilation)) await removeEmittedMaps(compilation, compiler);
      });
    },
  };
}
