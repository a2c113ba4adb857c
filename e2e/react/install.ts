import { execFile } from 'node:child_process';
import { cp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { repoRoot } from '../support/bundle';

export const run = promisify(execFile);

/** Installs the pinned dependencies of a folder outside the workspaces. */
export function installPinned(cwd: string) {
  return run('npm', ['ci', '--prefer-offline', '--no-audit', '--no-fund', '--ignore-scripts'], {
    cwd,
  });
}

/** Puts the built package in `folder` as an install would, so that it finds that folder's React. */
export async function copyPackageInto(folder: string) {
  const target = join(folder, 'node_modules/firebreak');
  await rm(target, { recursive: true, force: true });
  for (const name of ['dist', 'package.json']) {
    await cp(join(repoRoot, name), join(target, name), { recursive: true });
  }
}
