import { basename } from 'node:path';
import { build } from 'esbuild';
import { repoRoot } from '../support/bundle';

export const isEngine = (path: string) => path.includes('lazy-engine');

/** The lazy entry as `window.sdk`, split by esbuild. Each page runs `source` in its first task. */
export async function lazyFiles(source: string): Promise<Record<string, string>> {
  const { outputFiles } = await build({
    stdin: {
      contents: `
        import * as sdk from 'firebreak/lazy';
        import { releaseHealth } from 'firebreak/plugins';
        const fail = (message) => { throw new TypeError(message); };
        Object.assign(globalThis, { sdk, fail });
        ${source}`,
      resolveDir: repoRoot,
    },
    bundle: true,
    minify: true,
    splitting: true,
    format: 'esm',
    outdir: '/',
    write: false,
  });
  return {
    '/': '<!doctype html><title>Lazy</title><script type="module" src="/stdin.js"></script>',
    '/elsewhere': '<!doctype html><title>Elsewhere</title>',
    ...Object.fromEntries(outputFiles.map(({ path, text }) => [`/${basename(path)}`, text])),
  };
}

/** Holds the engine's chunk back until the returned function is called. */
export function holdEngine(site) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  site.fileFault = (_, path) => isEngine(path) && released.then(() => false);
  return release;
}

export function removeEngine(site) {
  site.fileFault = (response, path) => isEngine(path) && response.writeHead(404).end();
}
