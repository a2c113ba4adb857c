import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';

export const NODE_MAJORS = [22, 24] as const;

const LOCK = join(import.meta.dirname, '.tmp');
const ABANDONED_AFTER_MS = 5 * 60_000;

const folderOf = (major: number): string =>
  join(import.meta.dirname, 'node_modules', `node${major}`);

const binaryOf = (major: number): string =>
  join(folderOf(major), 'bin', process.platform === 'win32' ? 'node.exe' : 'node');

function isInstalled(major: number): boolean {
  if (!existsSync(binaryOf(major))) return false;
  const version = execFileSync(binaryOf(major), ['--version'], { encoding: 'utf8' });
  const pinned = `"npm:node@${version.trim().slice(1)}"`;
  return readFileSync(join(import.meta.dirname, 'package.json'), 'utf8').includes(pinned);
}

function installAll(): void {
  // Both packages would link a command named node.
  const flags = '--no-bin-links --ignore-scripts --prefer-offline --no-audit --no-fund';
  execFileSync('npm', ['ci', ...flags.split(' ')], { cwd: import.meta.dirname });
  for (const major of NODE_MAJORS) {
    // The package's install script, which fetches the binary for this platform.
    execFileSync(process.execPath, ['installArchSpecificPackage.js'], { cwd: folderOf(major) });
  }
}

/** Test files run side by side. Only the one that makes the folder is given its path. */
function takeLock(): void {
  while (!mkdirSync(LOCK, { recursive: true })) {
    const since = statSync(LOCK, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (Date.now() - since > ABANDONED_AFTER_MS) rmSync(LOCK, { recursive: true, force: true });
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
  }
}

/** The path of the pinned Node of this major version, installed on first use. */
export function installNode(major: (typeof NODE_MAJORS)[number]): string {
  takeLock();
  try {
    if (!isInstalled(major)) installAll();
    return binaryOf(major);
  } finally {
    rmSync(LOCK, { recursive: true, force: true });
  }
}
