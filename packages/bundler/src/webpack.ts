import { rm } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Compilation, Compiler } from 'webpack';
import { checkOptions, type FirebreakOptions } from './options';
import { isInside } from './paths';
import { createSetupCheck } from './setup-check';
import { joinChildMaps } from './webpack/child-maps';
import { hasOwnMaps, saltHashes, turnOnMaps } from './webpack/settings';
import { Stamping } from './webpack/stamping';

export type { FirebreakOptions, StampedChunk } from './options';

/** Fits both webpack's and Rspack's `plugins`, without needing the types of either. */
export interface WebpackPlugin {
  apply: (compiler: unknown) => void;
}

const NAME = 'firebreak';

function tapStamping(compiler: Compiler, options: FirebreakOptions): void {
  let appHasMaps = hasOwnMaps(compiler);
  compiler.hooks.afterEnvironment.tap(NAME, () => {
    appHasMaps = hasOwnMaps(compiler);
    turnOnMaps(compiler, options.keepMaps);
  });
  saltHashes(compiler);

  const stages = compiler.webpack.Compilation;
  const lent = new WeakMap<Compilation, string[]>();

  // Tapped last, so that within one stage our turn comes last, wherever the app lists us.
  compiler.hooks.thisCompilation.tap({ name: NAME, stage: Infinity }, (compilation) => {
    const stamping = new Stamping(compilation, compiler, options);
    const at = (stage: number, work: () => void | Promise<void>): void =>
      compilation.hooks.processAssets.tapPromise({ name: NAME, stage }, async () => work());

    let partChildMaps: () => void;
    at(stages.PROCESS_ASSETS_STAGE_OPTIMIZE - 1, () => {
      partChildMaps = joinChildMaps(compilation, compiler);
    });
    at(stages.PROCESS_ASSETS_STAGE_DEV_TOOLING - 1, () => partChildMaps());
    // Maps now exist, while integrity hashes and real content hashes are still to come.
    at(stages.PROCESS_ASSETS_STAGE_DEV_TOOLING + 1, () => stamping.stamp());
    // File names are now final, while precache lists and manifests are still to come.
    at(stages.PROCESS_ASSETS_STAGE_OPTIMIZE_HASH + 1, () => {
      stamping.track();
      stamping.takeMaps();
    });
    // Service workers are now complete, while compressed copies are still to come.
    at(stages.PROCESS_ASSETS_STAGE_OPTIMIZE_TRANSFER - 1, () => {
      stamping.renewEditedIds();
      stamping.takeMaps();
    });
    at(Infinity, async () => {
      stamping.takeMaps();
      await stamping.save();
      if (appHasMaps || stamping.isForSentry) lent.set(compilation, stamping.lendMaps());
    });
  });

  compiler.hooks.done.tapPromise({ name: NAME, stage: Infinity }, async ({ compilation }) => {
    for (const name of lent.get(compilation) ?? []) {
      const path = resolve(compiler.outputPath, name.split('?', 1)[0] ?? name);
      // An app that sends its own maps to a folder outside the output wants them there.
      if (!appHasMaps || isInside(compiler.outputPath, path)) await rm(path, { force: true });
    }
  });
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

/** For webpack 5 and Rspack: stamps every chunk with a debug ID and moves its map to the maps folder. */
export function firebreak(options: FirebreakOptions = {}): WebpackPlugin {
  checkOptions(options);
  return {
    apply(anyCompiler) {
      const compiler = anyCompiler as Compiler;
      tapSetupCheck(compiler, options);
      if (compiler.options.mode === 'development') return;
      tapStamping(compiler, options);
    },
  };
}
