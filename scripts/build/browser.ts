import terser from '@rollup/plugin-terser';
import type { OutputOptions, Plugin, RollupOptions } from 'rollup';
import { code } from './code';
import { eagerFunctions } from './eager-functions';
import { browserEntries, type Entries } from './entries';
import { shortenInternalNames } from './internal-names';

/** From what an entry passes to `import()`, to the name of its file in dist. */
const LOADED_LATER: Record<string, string> = {
  './engine': 'lazy-engine',
  '../sentry': 'lazy-send-envelopes',
  '../otlp': 'lazy-send-logs',
};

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
 * What is loaded later is built on its own and shares no file with the entries. An app's bundler
 * would put the whole of a shared file in the first load, with the parts that only it uses.
 */
const buildApart: Plugin = {
  name: 'build-apart',
  resolveDynamicImport(specifier) {
    const id = typeof specifier === 'string' && LOADED_LATER[specifier];
    return id ? { id, external: true } : null;
  },
};

/**
 * Vite wraps each `import()` in a helper that announces failures as `vite:preloadError`. Many apps
 * reload on that, which a blocked engine would turn into a loop. So the helper is shadowed where
 * the engine or a transport is imported. Other bundlers drop it as unused.
 */
const quietImports: Plugin = {
  name: 'quiet-imports',
  renderChunk: (source) =>
    source.replace(
      /function import(Engine|Transport|Protobuf|Again)\(\w*\) \{/g,
      '$&\n  const __vitePreload = load => load();',
    ),
};

/** In a chunk of their own, so that only these plugins get `eagerFunctions`. */
const RUNS_IN_INIT = /plugins.libraries.(react-router|route-errors|tanstack-\w+)\.ts$/;

function browserBuild(input: Entries, folder = 'browser'): RollupOptions {
  const build = code(input, 'es2021', folder);
  return {
    ...build,
    plugins: [
      buildApart,
      build.plugins,
      shortenInternalNames,
      inlineConstants,
      quietImports,
      eagerFunctions,
    ],
    output: (build.output as OutputOptions[]).map((options) => ({
      ...options,
      dynamicImportInCjs: false,
      manualChunks: (id) => (RUNS_IN_INIT.test(id) ? 'library-plugins' : undefined),
      onlyExplicitManualChunks: true,
      paths: Object.fromEntries(
        Object.values(LOADED_LATER).map((name) => [
          name,
          `./${name}.${options.format === 'cjs' ? 'cjs' : 'js'}`,
        ]),
      ),
    })),
  };
}

export const browserBuilds = [
  browserBuild(browserEntries),
  browserBuild({ 'lazy-engine': 'packages/browser/src/lazy/engine.ts' }),
  browserBuild(
    { 'lazy-send-envelopes': browserEntries.sentry!, 'lazy-send-logs': browserEntries.otlp! },
    'browser/later',
  ),
];
