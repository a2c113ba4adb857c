import { build } from 'esbuild';
import type { Plugin } from 'rollup';

const PAGE_FILES = ['index.html', 'icon.svg', 'main.tsx', 'style.css'];

/** Builds the inbox's page, with its own copy of React, so that users need not have one. */
export const inboxPage = (outdir: string): Plugin => ({
  name: 'inbox-page',
  async writeBundle() {
    await build({
      entryPoints: PAGE_FILES.map((file) => `packages/inbox/src/page/${file}`),
      outdir,
      bundle: true,
      minify: true,
      format: 'esm',
      target: 'es2022',
      jsx: 'automatic',
      loader: { '.html': 'copy', '.svg': 'copy' },
      define: { 'process.env.NODE_ENV': '"production"' },
    });
  },
});
