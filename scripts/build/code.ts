import { isAbsolute } from 'node:path';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import type { OutputOptions, PreRenderedChunk, RollupOptions } from 'rollup';
import esbuild from 'rollup-plugin-esbuild';
import type { Entries } from './entries';

/** Workspaces are bundled in; every other package is left to the user's install. */
export const external = (id: string): boolean =>
  !id.startsWith('.') && !isAbsolute(id) && !/^(@firebreak|packages)\//.test(id);

const directives: Entries = {
  react: "'use client';",
  'next-client': "'use client';",
  cli: '#!/usr/bin/env node',
};

export function output(
  format: 'es' | 'cjs',
  extension: string,
  chunkFolder: string,
): OutputOptions {
  return {
    dir: 'dist',
    format,
    entryFileNames: `[name].${extension}`,
    chunkFileNames: ({ name }) => `${chunkFolder}/${name.replace(/\.d$/, '')}-[hash].${extension}`,
    hoistTransitiveImports: false,
    interop: 'auto',
    exports: 'named',
  };
}

export function code(
  input: Entries,
  target: string,
  folder: string,
  withCjs = true,
): RollupOptions {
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
