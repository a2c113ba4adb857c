import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { repoRoot } from './bundle';

/** Bytes that `source` adds to an app: esbuild-minified, gzip -9, React external. */
export async function gzippedSize(source: string, resolveDir = repoRoot): Promise<number> {
  const { outputFiles } = await build({
    stdin: { contents: source, resolveDir },
    bundle: true,
    minify: true,
    format: 'esm',
    external: ['react', 'react-dom'],
    define: { 'process.env.NODE_ENV': '"production"' },
    write: false,
  });
  return gzipSync(outputFiles.map(({ text }) => text).join(''), { level: 9 }).length;
}
