import type { Plugin } from 'rollup';
import { checkOptions, type FirebreakOptions } from './options';
import { browserTarget, rollupPlugins, type BundlerPlugin } from './rollup-plugins';
import { createSetupCheck } from './setup-check';

export type { FirebreakOptions, StampedChunk } from './options';
export type { BundlerPlugin };

/** Stamps every chunk with a debug ID and moves its source map to the maps folder. */
export function firebreak(options: FirebreakOptions = {}): BundlerPlugin[] {
  checkOptions(options);
  const check = createSetupCheck(options);
  const setup: Plugin = {
    name: 'firebreak:setup',
    async buildEnd(error) {
      if (error) return;
      await check({ root: process.cwd(), paths: [...this.getModuleIds()] }, console.warn);
    },
  };
  return [...rollupPlugins(options, () => browserTarget(process.cwd(), options)), setup];
}
