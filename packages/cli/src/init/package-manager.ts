import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readManifest } from '@firebreak/bundler';
import { Failure } from '../command';
import { dependenciesOf, foldersUpFrom, type Project } from '../project';

export interface PackageManager {
  name: string;
  add: string;
  /** What runs an installed package's command. */
  exec: string;
  lockfiles: string[];
}

const MANAGERS: PackageManager[] = [
  { name: 'pnpm', add: 'add', exec: 'pnpm', lockfiles: ['pnpm-lock.yaml', 'pnpm-workspace.yaml'] },
  { name: 'yarn', add: 'add', exec: 'yarn', lockfiles: ['yarn.lock'] },
  { name: 'bun', add: 'add', exec: 'bunx', lockfiles: ['bun.lock', 'bun.lockb'] },
  { name: 'npm', add: 'install', exec: 'npx', lockfiles: ['package-lock.json'] },
];

const named = (text = ''): PackageManager | undefined =>
  MANAGERS.find(({ name }) => name === /^\w+/.exec(text)?.[0]);

/** A workspace has the manager of its monorepo. */
export function findPackageManager(root: string): PackageManager {
  for (const folder of foldersUpFrom(root)) {
    const found =
      named(readManifest(folder)?.packageManager) ??
      MANAGERS.find(({ lockfiles }) => lockfiles.some((name) => existsSync(join(folder, name))));
    if (found) return found;
  }
  return named(process.env.npm_config_user_agent) ?? named('npm')!;
}

/** Where the package.json in `folder` gets Firebreak from. */
function sourceIn(folder: string): string | undefined {
  const source = dependenciesOf(readManifest(folder)).firebreak;
  return source?.startsWith('file:') ? `file:${resolve(folder, source.slice(5))}` : source;
}

/**
 * What to install, for an app that doesn't list Firebreak: that which its monorepo lists, or that
 * which `npx` fetched this command from. Never the bare name, which is not ours on any registry.
 */
export function findOwnSource({ root }: Project): string | undefined {
  const ownFolder = dirname(fileURLToPath(import.meta.url));
  const installer = /^(.*?)[/\\]node_modules[/\\]/.exec(ownFolder)?.[1];
  return [...foldersUpFrom(root), ...(installer ? [installer] : [])].map(sourceIn).find(Boolean);
}

export function install({ name, add }: PackageManager, root: string, source: string): void {
  // On Windows the managers are scripts, which only a shell runs.
  const shell = process.platform === 'win32';
  const wanted = shell ? `"firebreak@${source}"` : `firebreak@${source}`;
  const { status, error } = spawnSync(name, [add, wanted], {
    cwd: root,
    stdio: ['ignore', 'inherit', 'inherit'],
    shell,
  });
  if (status === 0) return;
  const cause = error ? ` (${error.message})` : '';
  throw new Failure(`The files are written, but this failed${cause}: ${name} ${add} ${wanted}`, 1);
}
