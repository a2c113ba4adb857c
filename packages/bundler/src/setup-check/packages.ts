import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { toPosix } from '../paths';

export interface Manifest {
  name?: string;
  type?: string;
  packageManager?: string;
  workspaces?: unknown;
  scripts?: Record<string, string>;
  version?: string;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
}

export function readManifest(folder: string): Manifest | undefined {
  try {
    return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Manifest;
  } catch {
    return undefined;
  }
}

/** `react-router` for `react-router/dom`. Undefined for a path. */
export const packageName = (specifier: string): string | undefined =>
  /^(?:@[\w.-]+\/)?\w[\w.-]*/.exec(specifier)?.[0];

/** The folder of the installed package that a file belongs to. */
export const packageFolderOf = (path: string): string | undefined =>
  /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(toPosix(path))?.[0];

/** The folder of the package that code in `folder` gets by this name. */
export function findPackage(name: string, folder: string): string | undefined {
  const candidate = join(folder, 'node_modules', name);
  if (readManifest(candidate)) return candidate;
  return dirname(folder) === folder ? undefined : findPackage(name, dirname(folder));
}

/** Such a package may be where a team sets Firebreak up, once for all its apps. */
export function dependsOnFirebreak(folder: string): boolean {
  const { dependencies, peerDependencies } = readManifest(folder) ?? {};
  return 'firebreak' in { ...dependencies, ...peerDependencies };
}

export const isAtLeast = (version: string | undefined, oldest: string): boolean =>
  version !== undefined && version.localeCompare(oldest, 'en', { numeric: true }) >= 0;
