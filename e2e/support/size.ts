import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { repoRoot } from './bundle';

/** Bytes of each chunk that `source` adds to an app, the first load first: esbuild-minified, gzip -9, React external. */
export async function gzippedChunks(source: string, resolveDir = repoRoot): Promise<number[]> {
  const { outputFiles } = await build({
    stdin: { contents: source, resolveDir },
    bundle: true,
    minify: true,
    format: 'esm',
    splitting: true,
    outdir: '/',
    external: ['react', 'react-dom'],
    define: { 'process.env.NODE_ENV': '"production"' },
    write: false,
  });
  return outputFiles.map(({ text }) => gzipSync(text, { level: 9 }).length);
}

/** Of all chunks together. */
export const gzippedSize = async (source: string, resolveDir?: string): Promise<number> =>
  (await gzippedChunks(source, resolveDir)).reduce((sum, bytes) => sum + bytes);
