// The last release's own code, for the targets that are stated against it.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const RELEASE = '96cc840';

/** Builds the release's `firebreak/server` into a folder of the repository, and returns its file. */
export async function buildReleasedServer(folder: string): Promise<string> {
  mkdirSync(folder, { recursive: true });
  const sources = execFileSync('git', ['archive', RELEASE, 'packages/core', 'packages/server'], {
    maxBuffer: 2 ** 26,
  });
  execFileSync('tar', ['-x', '-C', folder], { input: sources });
  await build({
    absWorkingDir: folder,
    entryPoints: {
      server: 'packages/server/src/index.ts',
      'firebreak-map-worker': 'packages/server/src/symbolicate/work/worker.ts',
    },
    alias: { '@firebreak/core': './packages/core/src/index.ts' },
    packages: 'external',
    tsconfigRaw: {},
    bundle: true,
    format: 'esm',
    platform: 'node',
    outdir: 'dist',
  });
  return join(folder, 'dist/server.js');
}
