import { statSync } from 'node:fs';
import { join } from 'node:path';
import { runOrExit, SET_UP } from './commands.js';

/** @param {string} file */
const modifiedAt = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/**
 * Installs a folder's locked dependencies, unless they are there already.
 * @param {string} folder
 */
export function ensureInstalled(folder) {
  const installedAt = modifiedAt(join(folder, 'node_modules/.package-lock.json'));
  if (installedAt >= modifiedAt(join(folder, 'package-lock.json'))) return;
  console.error('Installing dependencies');
  runOrExit('npm ci --include=dev --ignore-scripts --no-audit --no-fund', {
    ...SET_UP,
    cwd: folder,
  });
}
