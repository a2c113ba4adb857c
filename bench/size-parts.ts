import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { repoRoot } from '../e2e/support/bundle';

const PARTS: Record<string, RegExp> = {
  'The boundary': /\/react\//,
  'Capture: thrown values, scope, repeats, one report per failure': /\/capture\//,
  'Prepare: scrubbing': /\/scrub\//,
  'Prepare: filters, categories, storm limits, `beforeSend`': /\/prepare\/[\w-]+\.ts/,
  'Outbox: storage, tabs, the ledger': /\/outbox\//,
  'Send: batches, answers, retries': /\/send\//,
  "The client, the pipeline's timing, consent, checking options":
    /\/core\/src\/([\w-]+\.ts|model|support)/,
  'The browser: listeners, breadcrumbs, idle time': /\/browser\//,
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

  function costOf(part: RegExp): number {
    let end = 0;
    const kept = files.map(([path, { bytesInOutput }]) => {
      const code = whole.slice(end, (end += bytesInOutput));
      return part.test(path) ? '' : code;
    });
    return gzipped(whole) - gzipped(kept.join('') + whole.slice(end));
  }

  return Object.entries(PARTS).map(([name, part]) => [name, costOf(part)]);
}
