import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { repoRoot } from '../e2e/support/bundle';

const PARTS: Record<string, RegExp> = {
  'The boundary': /\/react\//,
  Scrubbing: /\/scrub\./,
  Breadcrumbs: /\/(breadcrumbs|own-requests)\./,
  'Storage, and handing over between tabs': /\/(store|handover)\./,
  'Storm limits, repeats and one report per failure':
    /\/(storm-limit|intake|repeat-key|same-failure)\./,
  'Categories and noise': /\/(categorize|page-category|filters)\./,
  'Checking options': /\/options\./,
};

const gzipped = (text: string): number => gzipSync(text, { level: 9 }).length;

/** How much smaller the bundle gets when a part's code is cut out of it. */
export async function costOfParts(): Promise<[string, number][]> {
  // From source, since dist/ no longer tells one file from the next.
  const { outputFiles, metafile } = await build({
    stdin: {
      contents: `export { init, captureException } from './packages/browser/src';
        export { ErrorBoundary } from './packages/react/src';`,
      resolveDir: repoRoot,
    },
    bundle: true,
    minify: true,
    format: 'esm',
    external: ['react'],
    jsxFactory: 'createElement',
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
    define: { 'process.env.NODE_ENV': '"production"' },
    metafile: true,
    write: false,
  });
  const whole = outputFiles.map(({ text }) => text).join('');
  const files = Object.values(metafile.outputs).flatMap(({ inputs }) => Object.entries(inputs));

  function costOf(...parts: RegExp[]): number {
    let end = 0;
    const kept = files.map(([path, { bytesInOutput }]) => {
      const code = whole.slice(end, (end += bytesInOutput));
      return parts.some((part) => part.test(path)) ? '' : code;
    });
    return gzipped(whole) - gzipped(kept.join('') + whole.slice(end));
  }

  const [, ...optional] = Object.values(PARTS);
  return [
    ...Object.entries(PARTS).map(([name, part]): [string, number] => [name, costOf(part)]),
    ['All of these but the boundary', costOf(...optional)],
  ];
}
