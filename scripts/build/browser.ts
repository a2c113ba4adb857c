import terser from '@rollup/plugin-terser';
import type { OutputOptions, Plugin, RollupOptions } from 'rollup';
import { code } from './code';
import { eagerFunctions } from './eager-functions';
import { browserEntries, type Entries } from './entries';
import { shortenInternalNames } from './internal-names';

const ENGINE = 'lazy-engine';

// Apps' minifiers keep most named constants as variables. Everything else stays readable.
const inlineConstants = terser({
  compress: { defaults: false, toplevel: true, reduce_vars: true, evaluate: true, unused: true },
  keep_fnames: true,
  keep_classnames: true,
  mangle: false,
  // Some comments are instructions to the app's bundler.
  format: { beautify: true, indent_level: 2, preserve_annotations: true, comments: 'all' },
});

/**
 * The lazy engine is built on its own and shares no file with the entries. An app's bundler would
 * put the whole of a shared file in the first load, with the parts that only the engine uses.
 */
const engineApart: Plugin = {
  name: 'engine-apart',
  resolveDynamicImport: (id) => (id === './engine' ? { id: ENGINE, external: true } : null),
};

/**
 * Vite wraps each `import()` in a helper that announces failures as `vite:preloadError`. Many apps
 * reload on that, which a blocked engine would turn into a loop. So the helper is shadowed where
 * the engine is imported. Other bundlers drop it as unused.
 */
const quietImports: Plugin = {
  name: 'quiet-imports',
  renderChunk: (source) =>
    source.replace('function importEngine() {', '$&\n  const __vitePreload = load => load();'),
};

function browserBuild(input: Entries): RollupOptions {
  const build = code(input, 'es2021', 'browser');
  return {
    ...build,
    plugins: [
      engineApart,
      build.plugins,
      shortenInternalNames,
      inlineConstants,
      quietImports,
      eagerFunctions,
    ],
    output: (build.output as OutputOptions[]).map((options) => ({
      ...options,
      dynamicImportInCjs: false,
      paths: { [ENGINE]: `./${ENGINE}.${options.format === 'cjs' ? 'cjs' : 'js'}` },
    })),
  };
}

export const browserBuilds = [
  browserBuild(browserEntries),
  browserBuild({ [ENGINE]: 'packages/browser/src/lazy/engine.ts' }),
];
