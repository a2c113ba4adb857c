import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import {
  describeApp,
  findPackage,
  listProjectFiles,
  readManifest,
  scanModules,
  type App,
  type Manifest,
} from '@firebreak/bundler';
import { Failure } from './command';

export type Framework = 'next' | 'react-router' | 'create-react-app' | 'vite' | 'webpack' | 'other';

/** The app in a folder, as `init` and `doctor` find it. */
export interface Project {
  root: string;
  manifest: Manifest;
  framework: Framework;
  /** Its own scripts, without tests and output. */
  files: string[];
  app: App;
}

const EXTENSIONS = ['ts', 'tsx', 'js', 'jsx', 'mjs', 'mts', 'cjs', 'cts'];

/** The first of these scripts, named without their endings, that exists. */
export const findScript = (folder: string, ...names: string[]): string | undefined =>
  names
    .flatMap((name) => EXTENSIONS.map((extension) => join(folder, `${name}.${extension}`)))
    .find((path) => existsSync(path));

export const dependenciesOf = (manifest: Manifest = {}): Record<string, string> => ({
  ...manifest.devDependencies,
  ...manifest.dependencies,
});

/** The installed version, or before an install the lowest that package.json allows. */
export function versionOf({ root, manifest }: Project, name: string): string | undefined {
  const folder = findPackage(name, root);
  if (folder) return readManifest(folder)?.version;
  const [major, minor = 0, patch = 0] = dependenciesOf(manifest)[name]?.match(/\d+/g) ?? [];
  return major && `${major}.${minor}.${patch}`;
}

/** The folder and those above it, as far as the top of its repository. */
export function foldersUpFrom(folder: string): string[] {
  const isTop = dirname(folder) === folder || existsSync(join(folder, '.git'));
  return isTop ? [folder] : [folder, ...foldersUpFrom(dirname(folder))];
}

/** The build script says most: an app may have Vite only for its tests, or webpack for its stories. */
function frameworkOf(root: string, manifest: Manifest): Framework {
  const dependencies = dependenciesOf(manifest);
  const build = manifest.scripts?.build ?? '';
  if (/\bnext build/.test(build)) return 'next';
  if ('@react-router/dev' in dependencies) return 'react-router';
  if (/\bvite build/.test(build)) return 'vite';
  if (/\b(?:webpack|rspack)\b/.test(build)) return 'webpack';
  if ('next' in dependencies || findScript(root, 'next.config')) return 'next';
  if ('react-scripts' in dependencies || /\breact-scripts\b/.test(build)) return 'create-react-app';
  if (findScript(root, 'vite.config')) return 'vite';
  if (findScript(root, 'webpack.config', 'rspack.config')) return 'webpack';
  return 'other';
}

function readOwnManifest(root: string): Manifest {
  const path = join(root, 'package.json');
  if (!existsSync(path)) {
    throw new Failure("There is no package.json here. Run this in your app's folder.", 2);
  }
  try {
    return { ...(JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, '')) as Manifest) };
  } catch (error) {
    throw new Failure(`package.json cannot be read: ${(error as Error).message}`, 2);
  }
}

export async function readProject(root: string): Promise<Project> {
  const manifest = readOwnManifest(root);
  const framework = frameworkOf(root, manifest);
  const hasWorkspaces = manifest.workspaces ?? existsSync(join(root, 'pnpm-workspace.yaml'));
  if (framework === 'other' && hasWorkspaces) {
    throw new Failure("This is the top of a monorepo. Run this in your app's own folder.", 2);
  }
  const paths = await listProjectFiles(root);
  const app = describeApp(paths, await scanModules(paths), []);
  const isOwnScript = (path: string): boolean =>
    /\.[cm]?[jt]sx?$/.test(path) &&
    path.startsWith(root) &&
    !path.slice(root.length).includes('node_modules');
  return { root, manifest, framework, app, files: paths.filter(isOwnScript).sort() };
}
