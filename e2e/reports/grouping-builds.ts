import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { build as esbuild } from 'esbuild';
import { build as vite } from 'vite';
import { repoRoot } from '../support/bundle';

export interface Build {
  code: string;
  map: string;
}

const SHOP = join(repoRoot, 'e2e/reports/fixtures/shop');

/** Two releases of the shop, by two minifiers. In the second, every line has moved. */
export async function buildReleases(): Promise<Build[]> {
  mkdirSync(join(repoRoot, '.tmp'), { recursive: true });
  const root = mkdtempSync(join(repoRoot, '.tmp/shop-'));
  const [src, outfile] = [join(root, 'src'), join(root, 'out/app.js')];
  const read = (): Build => ({
    code: readFileSync(outfile, 'utf8'),
    map: readFileSync(`${outfile}.map`, 'utf8'),
  });
  try {
    cpSync(SHOP, src, { recursive: true });
    const entry = join(src, 'main.js');
    await esbuild({ entryPoints: [entry], outfile, bundle: true, minify: true, sourcemap: true });
    const first = read();

    for (const file of readdirSync(src).map((name) => join(src, name))) {
      writeFileSync(file, `// The next release.\n\n${readFileSync(file, 'utf8')}`);
    }
    await vite({
      root,
      configFile: false,
      logLevel: 'error',
      build: {
        outDir: 'out',
        sourcemap: true,
        rollupOptions: { input: entry, output: { entryFileNames: 'app.js' } },
      },
    });
    return [first, read()];
  } finally {
    rmSync(root, { recursive: true });
  }
}
