import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { writeFiles } from '../../maps/builds';
import { repoRoot } from '../../support/bundle';
import { eventually } from '../../support/eventually';
import { copyPackageInto, installPinned, run } from '../install';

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

/** Test files run side by side, and a second install would take the first one's files away. */
async function installOnce() {
  const installed = join(EXAMPLE, 'node_modules/.installed-from');
  const lock = join(EXAMPLE, '.tmp/installing');
  const wanted = readExample('package-lock.json');
  mkdirSync(dirname(lock), { recursive: true });
  // The lock of a run that was killed is taken over in the end.
  await eventually(() => mkdirSync(lock), 290_000).catch(() => {});
  try {
    if (existsSync(installed) && readFileSync(installed, 'utf8') === wanted) return;
    await installPinned(EXAMPLE);
    writeFileSync(installed, wanted);
  } finally {
    rmSync(lock, { recursive: true, force: true });
  }
}

/** A copy of the example with Firebreak installed. A file that is `null` is left out. */
export async function copyExample(name: string, changes: Record<string, string | null>) {
  await installOnce();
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

/** No upgrade check, and no cache for a build that happens once. */
export const ONCE = {
  agentUpgrade: false,
  turbopackFileSystemCacheForBuild: false,
  turbopackFileSystemCacheForDev: false,
};

export const nextConfig = (settings: any) => `import { withFirebreak } from 'firebreak/next';
export default withFirebreak(${JSON.stringify({ outputFileTracingRoot: repoRoot, ...settings, experimental: { ...ONCE, ...settings.experimental } })});`;

export async function nextBuild(cwd: string, ...flags: string[]) {
  const env = { ...process.env, ...QUIET, NODE_ENV: 'production' };
  const { stdout, stderr } = await run(process.execPath, [NEXT, 'build', ...flags], {
    cwd,
    env,
  }).catch((error) => {
    throw new Error(`next build failed:\n${error.stdout}${error.stderr}`);
  });
  return stdout + stderr;
}
