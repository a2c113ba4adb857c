import { readFile, rm, stat } from 'node:fs/promises';
import { basename, relative } from 'node:path';
import { listFiles } from './files';
import { isMap, isScript, withoutCompression } from './paths';
import { findMapUrl } from './stamp';

export interface PublicFolder {
  path: string;
  /** When the build began, in milliseconds. Older files are not its doing. */
  since: number;
  /** For files that are the bundler's own, or were copied as the app asked. */
  isExpected: (path: string) => boolean;
}

async function newFiles({ path, since, isExpected }: PublicFolder): Promise<string[]> {
  const files = await listFiles(path).catch(() => []);
  const found: string[] = [];
  for (const file of files) {
    const name = withoutCompression(file);
    if (!(isScript(file) || name.endsWith('.map')) || isExpected(name)) continue;
    const { mtimeMs = 0 } = (await stat(file).catch(() => undefined)) ?? {};
    if (mtimeMs >= since) found.push(file);
  }
  return found;
}

const isSourceMap = async (file: string): Promise<boolean> =>
  isMap(withoutCompression(file)) ||
  (file.endsWith('.map') && (await readFile(file, 'utf8')).includes('"mappings"'));

/**
 * A plugin that runs a build of its own copies the source map setting that we turned on, and
 * writes past the bundler. This removes such maps, and returns a warning for each that must stay.
 */
export async function removeLateMaps(folder: PublicFolder): Promise<string[]> {
  const files = await newFiles(folder);
  const remedy = 'Turn off source maps in the plugin that writes it.';
  const nameOf = (file: string): string => relative(folder.path, file);
  const warnings: string[] = [];
  const scripts = new Map<string, string>();
  for (const file of files.filter(isScript)) {
    const code = await readFile(file, 'utf8');
    scripts.set(file, code);
    if (findMapUrl(code)?.startsWith('data:')) {
      warnings.push(`${nameOf(file)} is public with its source map inside it. ${remedy}`);
    }
  }

  for (const file of files) {
    if (!(await isSourceMap(file))) continue;
    // A service worker fails to install if a file on its precache list is missing.
    const quoted = ['"', "'", '`'].map((quote) => basename(file) + quote);
    const [lister] = [...scripts].find(([, code]) => quoted.some((q) => code.includes(q))) ?? [];
    if (!lister) await rm(file, { force: true });
    else warnings.push(`${nameOf(file)} stays public, as ${nameOf(lister)} lists it. ${remedy}`);
  }
  return warnings;
}
