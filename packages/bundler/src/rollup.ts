import { checkOptions, type FirebreakOptions } from './options';
import { rollupPlugins, type BundlerPlugin } from './rollup-plugins';

export type { FirebreakOptions, StampedChunk } from './options';
export type { BundlerPlugin };

/** Stamps every chunk with a debug ID and moves its source map to the maps folder. */
export function firebreak(options: FirebreakOptions = {}): BundlerPlugin[] {
  checkOptions(options);
  return rollupPlugins(options, () => process.cwd());
}
