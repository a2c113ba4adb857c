import { chmodSync, existsSync, rmSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import terser from '@rollup/plugin-terser';
import type { OutputOptions, PreRenderedChunk, RollupOptions } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import esbuild from 'rollup-plugin-esbuild';
import { inboxPage } from './packages/inbox/build-page';
import { wireSchema } from './packages/server/build-schema';

type Entries = Record<string, string>;

const present = (entries: Entries): Entries =>
  Object.fromEntries(Object.entries(entries).filter(([, path]) => existsSync(path)));

const browserEntries: Entries = present({
  index: 'packages/browser/src/index.ts',
  plugins: 'packages/browser/src/plugins/index.ts',
  react: 'packages/react/src/index.ts',
  testing: 'packages/core/src/testing.ts',
  sentry: 'packages/transports/src/sentry/index.ts',
  otlp: 'packages/transports/src/otlp/index.ts',
  'next-client': 'packages/next/src/client.ts',
});

const nodeEntries: Entries = present({
  server: 'packages/server/src/index.ts',
  vite: 'packages/bundler/src/vite.ts',
  rollup: 'packages/bundler/src/rollup.ts',
  webpack: 'packages/bundler/src/webpack.ts',
  esbuild: 'packages/bundler/src/esbuild.ts',
  boot: 'packages/bundler/src/boot/index.ts',
  next: 'packages/next/src/index.ts',
  'next-server': 'packages/next/src/server.ts',
  'react-router': 'packages/fullstack/src/react-router.ts',
});

const binEntries: Entries = present({
  cli: 'packages/cli/src/main.ts',
  'firebreak-map-worker': 'packages/server/src/symbolicate/work/worker.ts',
});

/** Workspaces are bundled in; every other package is left to the user's install. */
const external = (id: string): boolean =>
  !id.startsWith('.') && !isAbsolute(id) && !/^(@firebreak|packages)\//.test(id);

const directives: Entries = {
  react: "'use client';",
  'next-client': "'use client';",
  cli: '#!/usr/bin/env node',
};

function output(format: 'es' | 'cjs', extension: string, chunkFolder: string): OutputOptions {
  return {
    dir: 'dist',
    format,
    entryFileNames: `[name].${extension}`,
    chunkFileNames: `${chunkFolder}/[name]-[hash].${extension}`,
    hoistTransitiveImports: false,
    interop: 'auto',
    exports: 'named',
  };
}

function code(input: Entries, target: string, folder: string, withCjs = true): RollupOptions {
  const banner = (chunk: PreRenderedChunk): string =>
    (chunk.isEntry && directives[chunk.name]) || '';
  const outputs = [output('es', 'js', folder), ...(withCjs ? [output('cjs', 'cjs', folder)] : [])];
  return {
    input,
    external,
    treeshake: { moduleSideEffects: false },
    plugins: [
      nodeResolve({ extensions: ['.ts', '.tsx'] }),
      // React 16 and 17 have no exports map, so strict ESM cannot resolve react/jsx-runtime.
      esbuild({
        target,
        jsx: 'transform',
        jsxFactory: 'createElement',
        tsconfig: false,
        // Plain assignments: defining class fields for an older target costs a helper in every file.
        tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
      }),
    ],
    output: outputs.map((options) => ({ ...options, banner })),
  };
}

const declarations: RollupOptions = {
  input: { ...browserEntries, ...nodeEntries },
  external,
  plugins: [
    dts({
      tsconfig: 'tsconfig.base.json',
      compilerOptions: {
        paths: {
          '@firebreak/server/internal': ['./packages/server/src/internal.ts'],
          '@firebreak/*': ['./packages/*/src/index.ts'],
        },
      },
    }),
  ],
  output: [output('es', 'd.ts', 'types'), output('es', 'd.cts', 'types')],
};

const browser = code(browserEntries, 'es2021', 'browser');
// Apps' minifiers keep most named constants as variables. Everything else stays readable.
const inlineConstants = terser({
  compress: { defaults: false, toplevel: true, reduce_vars: true, evaluate: true, unused: true },
  keep_fnames: true,
  keep_classnames: true,
  mangle: false,
  // Some comments are instructions to the app's bundler.
  format: { beautify: true, indent_level: 2, preserve_annotations: true, comments: 'all' },
});
browser.plugins = [browser.plugins, inlineConstants];

const cli = code(binEntries, 'node20', 'cli', false);
// npm sets the mode at install time only, and a linked example outlives a rebuild.
const executable = { name: 'executable', writeBundle: () => chmodSync('dist/cli.js', 0o755) };
cli.plugins = [cli.plugins, executable, inboxPage('dist/inbox'), wireSchema('schema.json')];

rmSync('dist', { recursive: true, force: true });

export default [
  browser,
  code(nodeEntries, 'node20', 'node'),
  cli,
  ...(process.env.SKIP_TYPES ? [] : [declarations]),
];
