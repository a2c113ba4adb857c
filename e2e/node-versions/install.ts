import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const NODE_MAJORS = [22, 24] as const;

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

/** The path of the pinned Node of this major version, installed on first use. */
export function installNode(major: (typeof NODE_MAJORS)[number]): string {
  if (isInstalled(major)) return binaryOf(major);
  // Both packages would link a command named node.
  const flags = '--no-bin-links --ignore-scripts --prefer-offline --no-audit --no-fund';
  execFileSync('npm', ['ci', ...flags.split(' ')], { cwd: import.meta.dirname });
  for (const each of NODE_MAJORS) {
    // The package's install script, which fetches the binary for this platform.
    execFileSync(process.execPath, ['installArchSpecificPackage.js'], { cwd: folderOf(each) });
  }
  return binaryOf(major);
}
