import { readFile } from 'node:fs/promises';
import { dirname, isAbsolute } from 'node:path';
import { dependsOnFirebreak, findPackage, packageFolderOf, readManifest } from './packages';
import type { Scan } from './scan';

const CODE_FILE = /\.[cm]?[jt]sx?$/;
/** Few files have any of these words, so few are parsed. */
const WORTH_PARSING =
  /create\w*Router|RouterProvider|HydratedRouter|QueryClient|configureStore|reduxErrors|ErrorBoundary|(?:create|hydrate)Root|firebreak|reactRouter|tanstack(?:Router|Query)|caughtErrors|ErrorHandler|onCaughtError/;
/** React Router uses this one until the app has its own. */
const DEFAULT_ENTRY = /@react-router[/\\]dev[/\\].*entry\.client\.tsx$/;
/** The routers' Vite plugins have the same names as our plugins for those routers. */
const ROUTERS_OWN = /^@(?:react-router|tanstack)\//;

export interface SourceFile extends Scan {
  path: string;
}

/** Where an app takes something from a package. */
export interface Sighting {
  path: string;
  name: string;
  from: string;
}

/** What the rules may ask about an app. */
export interface App {
  /** The first use of one of `names` from a module that `accepts` picks. */
  find: (names: RegExp, accepts: (from: string, path: string) => boolean) => Sighting | undefined;
  /** Whether the app uses this export of Firebreak's, however it is imported. */
  has: (name: string) => boolean;
  loads: (module: string) => boolean;
  /** The version of a package, as the file at `path` gets it. */
  versionOf: (name: string, path: string) => string | undefined;
}

async function scanFile(path: string): Promise<SourceFile | undefined> {
  const code = await readFile(path, 'utf8').catch(() => '');
  if (!WORTH_PARSING.test(code)) return undefined;
  const { scanSource } = await import('./scan');
  try {
    return { path, ...scanSource(code, path) };
  } catch {
    // It may hold the set-up, and a false warning is worse than none.
    const uses = Array.from(code.matchAll(/\w+/g), ([name]) => ({ name }));
    return { path, uses, modules: new Set(), wholeModules: new Set() };
  }
}

/** Reads the app's own code among a build's modules. What a library does inside is not the app's to fix. */
export async function scanModules(modules: Iterable<string>): Promise<SourceFile[]> {
  const verdicts = new Map<string, boolean>();
  function isAppsOwn(path: string): boolean {
    const folder = packageFolderOf(path);
    if (!folder || DEFAULT_ENTRY.test(path)) return true;
    if (!verdicts.has(folder)) verdicts.set(folder, dependsOnFirebreak(folder));
    return verdicts.get(folder)!;
  }
  const paths = new Set(Array.from(modules, (id) => id.split('?', 1)[0] ?? ''));
  const files: SourceFile[] = [];
  for (const path of [...paths].sort()) {
    if (!isAbsolute(path) || !CODE_FILE.test(path) || !isAppsOwn(path) || isOurs(path)) continue;
    const file = await scanFile(path);
    if (file) files.push(file);
  }
  return files;
}

/** A linked copy of Firebreak is outside node_modules, and mentions every name that is looked for. */
function isOurs(path: string): boolean {
  const folder = /^(.*)[/\\]dist[/\\]/.exec(path)?.[1];
  return folder !== undefined && readManifest(folder)?.name === 'firebreak';
}

/** `unloaded` are files that the app may load later. They can hold a remedy, but raise no alarm. */
export function describeApp(modules: string[], files: SourceFile[], unloaded: SourceFile[]): App {
  const everyFile = [...files, ...unloaded];

  function* sightings(): Generator<Sighting> {
    for (const { path, uses, wholeModules } of files) {
      for (const use of uses) {
        for (const from of use.from ? [use.from] : wholeModules) yield { ...use, path, from };
      }
    }
  }

  return {
    find(names, accepts) {
      for (const sighting of sightings()) {
        if (names.test(sighting.name) && accepts(sighting.from, sighting.path)) return sighting;
      }
      return undefined;
    },
    has: (name) =>
      everyFile.some(({ uses }) =>
        uses.some((use) => use.name === name && !ROUTERS_OWN.test(use.from ?? '')),
      ),
    loads: (module) => everyFile.some(({ modules }) => modules.has(module)),
    versionOf(name, path) {
      // The build's own copy first, since an alias can replace the installed one.
      const bundled = modules
        .map(packageFolderOf)
        .find((folder) => folder?.endsWith(`/node_modules/${name}`));
      const folder = bundled ?? findPackage(name, dirname(path));
      return folder && readManifest(folder)?.version;
    },
  };
}
