import type { Plugin } from 'vite';
import { checkOptions, type FirebreakOptions } from './options';
import { rollupPlugins, type BundlerPlugin } from './rollup-plugins';

export type { FirebreakOptions, StampedChunk } from './options';

/** Stamps every chunk with a debug ID and moves its source map to the maps folder. */
export function firebreak(options: FirebreakOptions = {}): BundlerPlugin[] {
  checkOptions(options);
  let root = process.cwd();
  const mapPlugins = (): Plugin[] => rollupPlugins(options, () => root) as Plugin[];

  const configure: Plugin = {
    name: 'firebreak:config',
    config: ({ build }) => ({
      build: { sourcemap: options.keepMaps && build?.sourcemap === true ? true : 'hidden' },
      // Each worker is a build of its own, with its own plugins.
      worker: { plugins: mapPlugins },
    }),
    configResolved(config) {
      root = config.root;
    },
  };

  // Server bundles are not public, and their maps belong beside them.
  return [configure, ...mapPlugins()].map((plugin): Plugin => ({
    ...plugin,
    apply: (config, { command }) => command === 'build' && !config.build?.ssr,
    applyToEnvironment: ({ config }) => config.consumer === 'client',
  }));
}
