import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { run } from '../react/install';
import { repoRoot } from '../support/bundle';
import { eventually } from '../support/eventually';

/**
 * Installs a folder's locked dependencies, unless they are there. Test files run side by side, and
 * a second install would take the first one's files away.
 */
export async function installOnce(folder: string, ...flags: string[]) {
  const installed = join(folder, 'node_modules/.installed-from');
  const wanted = readFileSync(join(folder, 'package-lock.json'), 'utf8');
  const isInstalled = () => existsSync(installed) && readFileSync(installed, 'utf8') === wanted;
  if (isInstalled()) return;

  const lock = join(repoRoot, '.tmp', `installing-${basename(folder)}`);
  mkdirSync(dirname(lock), { recursive: true });
  // The lock of a run that was killed is taken over in the end.
  await eventually(() => mkdirSync(lock), 290_000).catch(() => {});
  try {
    if (isInstalled()) return;
    const quiet = ['--prefer-offline', '--no-audit', '--no-fund', '--ignore-scripts'];
    await run('npm', ['ci', ...quiet, ...flags], { cwd: folder });
    writeFileSync(installed, wanted);
  } finally {
    rmSync(lock, { recursive: true, force: true });
  }
}

/** Their peers are left out, so that they work with the repository's own bundlers. */
export const installOtherPlugins = () =>
  installOnce(join(import.meta.dirname, 'other-plugins'), '--legacy-peer-deps');
