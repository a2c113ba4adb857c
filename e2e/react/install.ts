import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cp, rm } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import { promisify } from 'node:util';
import { writeFolderEntries } from '../../scripts/folder-entries.js';
import { repoRoot } from '../support/bundle';
import { eventually } from '../support/eventually';

export const run = promisify(execFile);

/** Installs the pinned dependencies of a folder outside the workspaces, unless they are there. */
export async function installPinned(cwd: string, ...flags: string[]) {
  const record = join(cwd, 'node_modules/.installed-from');
  const wanted = readFileSync(join(cwd, 'package-lock.json'), 'utf8');
  const isInstalled = () => existsSync(record) && readFileSync(record, 'utf8') === wanted;
  if (isInstalled()) return;

  // Test files run side by side, and a second install would take the first one's files away.
  const lock = join(repoRoot, '.tmp/installing', encodeURIComponent(relative(repoRoot, cwd)));
  mkdirSync(dirname(lock), { recursive: true });
  // The lock of a run that was killed is taken over in the end.
  await eventually(() => mkdirSync(lock), 290_000).catch(() => {});
  try {
    if (isInstalled()) return;
    const quiet = ['--prefer-offline', '--no-audit', '--no-fund', '--ignore-scripts'];
    await run('npm', ['ci', ...quiet, ...flags], { cwd });
    writeFileSync(record, wanted);
  } finally {
    rmSync(lock, { recursive: true, force: true });
  }
}

/** Puts the built package in `folder` as an install would, so that it finds that folder's React. */
export async function copyPackageInto(folder: string) {
  const target = join(folder, 'node_modules/firebreak');
  await rm(target, { recursive: true, force: true });
  for (const name of ['dist', 'package.json']) {
    await cp(join(repoRoot, name), join(target, name), { recursive: true });
  }
  writeFolderEntries(target);
}
