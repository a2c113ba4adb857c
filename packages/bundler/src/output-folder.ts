import { createHash } from 'node:crypto';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { unescape } from 'node:querystring';
import { findMapUrl } from './stamp';

export const INTEGRITY = /sha(?:256|384|512)-[\w+/]+=*/g;

/** The files of a build, in a fixed order. Links are not followed. */
export async function listFiles(folder: string): Promise<string[]> {
  const files: string[] = [];
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isFile()) files.push(path);
    else if (entry.isDirectory() && entry.name !== 'node_modules')
      files.push(...(await listFiles(path)));
  }
  return files.sort();
}

/** A script's map: where its comment points, which may be inline, or else beside it. */
export async function readMapOf(
  script: string,
  code: string,
  files: Set<string>,
): Promise<{ json: string; path?: string } | undefined> {
  const url = findMapUrl(code) ?? '';
  const inline = /^data:[^,]*;base64,/.exec(url);
  if (inline) return { json: Buffer.from(url.slice(inline[0].length), 'base64').toString() };

  const folder = dirname(script);
  const [linked = ''] = url.split('?', 1);
  const candidates = [resolve(folder, linked), resolve(folder, unescape(linked)), `${script}.map`];
  const path = candidates.find((candidate) => candidate !== script && files.has(candidate));
  return path ? { json: await readFile(path, 'utf8'), path } : undefined;
}

/** Pairs of a script's old and new integrity hashes. */
export const integrityChanges = (before: string, after: string): [string, string][] =>
  ['sha256', 'sha384', 'sha512'].map((algorithm) => {
    const digest = (code: string): string =>
      `${algorithm}-${createHash(algorithm).update(code).digest('base64')}`;
    return [digest(before), digest(after)];
  });

/** A browser refuses a script whose `integrity` is stale, so pages and manifests must follow. */
export async function updateIntegrity(
  files: string[],
  changes: Map<string, string>,
): Promise<void> {
  if (changes.size === 0) return;
  for (const path of files.filter((file) => /\.(?:html?|json)$/.test(file))) {
    // Latin-1 round-trips any bytes, whatever the page's encoding.
    const text = await readFile(path, 'latin1');
    const updated = text.replace(INTEGRITY, (hash) => changes.get(hash) ?? hash);
    if (updated !== text) await writeFile(path, updated, 'latin1');
  }
}
