import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { dependsOnFirebreak, findPackage, readManifest } from './packages';

/** A project's root may turn out to be a home folder. */
const MAX_FOLDERS = 5000;
const SKIPPED =
  /^(?:\..*|node_modules|__\w+__|tests?|testing|mocks|e2e|cypress)$|^(?:test-?utils?|setup-?tests)(?:\.|$)|\.(?:test|spec|cy|stories|d)\./i;
const OUTPUT = /^(?:dist|build|out|coverage|public|storybook-static)$/;

async function listCode(root: string, isOutput: (name: string) => boolean): Promise<string[]> {
  const files: string[] = [];
  const folders = [root];
  for (const folder of folders) {
    for (const entry of await readdir(folder, { withFileTypes: true }).catch(() => [])) {
      if (SKIPPED.test(entry.name) || (folder === root && isOutput(entry.name))) continue;
      if (entry.isFile()) files.push(join(folder, entry.name));
      else if (entry.isDirectory() && folders.length < MAX_FOLDERS) {
        folders.push(join(folder, entry.name));
      }
    }
  }
  return files;
}

/** For when no bundler can list the modules: the project's code, and that of its own set-up packages. */
export async function listProjectFiles(root: string): Promise<string[]> {
  const { dependencies, devDependencies } = readManifest(root) ?? {};
  const setUpPackages = Object.keys({ ...dependencies, ...devDependencies })
    .flatMap((name) => findPackage(name, root) ?? [])
    .filter(dependsOnFirebreak);
  const lists = await Promise.all([
    listCode(root, (name) => OUTPUT.test(name)),
    ...setUpPackages.map((folder) => listCode(folder, () => false)),
  ]);
  return lists.flat();
}
