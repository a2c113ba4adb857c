import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';

/** @param {string} file */
const modifiedAt = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/**
 * Installs a folder's locked dependencies, unless they are there already.
 * @param {string} folder
 */
export function ensureInstalled(folder) {
  const installedAt = modifiedAt(join(folder, 'node_modules/.package-lock.json'));
  if (installedAt >= modifiedAt(join(folder, 'package-lock.json'))) return;
  console.log('Installing dependencies');
  const { status } = spawnSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', {
    cwd: folder,
    stdio: 'inherit',
    shell: true,
  });
  if (status !== 0) process.exit(status ?? 1);
}
