import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from '../../maps/builds';
import { installOnce } from '../../maps/install-once';
import { repoRoot } from '../../support/bundle';
import { copyPackageInto, run } from '../install';

const EXAMPLE = join(repoRoot, 'examples/nextjs');
export const NEXT = join(EXAMPLE, 'node_modules/next/dist/bin/next');
export const QUIET = {
  NEXT_TELEMETRY_DISABLED: '1',
  NO_COLOR: '1',
  NODE_OPTIONS: `--require ${JSON.stringify(join(import.meta.dirname, 'offline.cjs'))}`,
};

export const readExample = (name: string) => readFileSync(join(EXAMPLE, name), 'utf8');

/** The line of a file of the example that throws. */
export const throwLine = (name: string) =>
  readExample(name)
    .split('\n')
    .findIndex((line) => line.includes('throw ')) + 1;

/** A copy of the example with Firebreak installed. A file that is `null` is left out. */
export async function copyExample(name: string, changes: Record<string, string | null>) {
  await installOnce(EXAMPLE);
  const root = join(EXAMPLE, '.tmp', name);
  rmSync(root, { recursive: true, force: true });
  mkdirSync(root, { recursive: true });
  for (const entry of readdirSync(EXAMPLE)) {
    if (/^\.|^node_modules$|^package-lock/.test(entry)) continue;
    cpSync(join(EXAMPLE, entry), join(root, entry), { recursive: true });
  }
  for (const [file, text] of Object.entries(changes)) {
    if (text === null) rmSync(join(root, file), { recursive: true });
    else writeFiles(root, { [file]: text });
  }
  await copyPackageInto(root);
  return root;
}

/** No upgrade check, one worker to start, and no cache for a build that happens once. */
export const ONCE = {
  agentUpgrade: false,
  cpus: 1,
  turbopackFileSystemCacheForBuild: false,
  turbopackFileSystemCacheForDev: false,
};

/** `wrapper` is code that defines `wrap`, which takes the configuration before Firebreak does. */
export const nextConfig = (settings: any, wrapper = 'const wrap = (config: any) => config;') =>
  `import { withFirebreak } from 'firebreak/next';
${wrapper}
export default withFirebreak(wrap(${JSON.stringify({ outputFileTracingRoot: repoRoot, ...settings, experimental: { ...ONCE, ...settings.experimental } })}));`;

export async function nextBuild(cwd: string, ...flags: string[]) {
  // Serwist is installed elsewhere, and looks for Next.js.
  const NODE_PATH = join(EXAMPLE, 'node_modules');
  const env = { ...process.env, ...QUIET, NODE_ENV: 'production', NODE_PATH };
  const { stdout, stderr } = await run(process.execPath, [NEXT, 'build', ...flags], {
    cwd,
    env,
  }).catch((error) => {
    throw new Error(`next build failed:\n${error.stdout}${error.stderr}`);
  });
  return stdout + stderr;
}
