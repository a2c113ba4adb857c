import type { Plugin } from 'rollup';
import { checkOptions, type FirebreakOptions } from './options';
import { lateMapsPlugin } from './rollup-late-maps';
import { browserTarget, rollupPlugins, type BundlerPlugin, type Target } from './rollup-plugins';
import { createSetupCheck } from './setup-check';

export type { FirebreakOptions, StampedChunk } from './options';
export type { BundlerPlugin };

/** Stamps every chunk with a debug ID and moves its source map to the maps folder. */
export function firebreak(options: FirebreakOptions = {}): BundlerPlugin[] {
  checkOptions(options);
  const check = createSetupCheck(options);
  let hasOwnMaps = false;
  const setup: Plugin = {
    name: 'firebreak:setup',
    outputOptions: {
      order: 'pre',
      handler({ sourcemap }) {
        hasOwnMaps ||= Boolean(sourcemap);
      },
    },
    async buildEnd(error) {
      if (error) return;
      await check({ root: process.cwd(), paths: [...this.getModuleIds()] }, console.warn);
    },
  };
  const targetOf = (): Target => browserTarget(process.cwd(), options, hasOwnMaps);
  return [setup, ...rollupPlugins(options, targetOf), lateMapsPlugin(targetOf)];
}
