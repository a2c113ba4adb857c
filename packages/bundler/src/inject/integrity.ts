import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { writeWhole } from '../files';
import { decodeText, type TextFile } from './text-file';

const INTEGRITY = /sha(?:256|384|512)-[\w+/]+=*/g;

/** Old integrity hashes, each with its new one. */
export type HashChanges = Map<string, string>;

export const hashChanges = (before: Buffer, after: Buffer): [string, string][] =>
  ['sha256', 'sha384', 'sha512'].map((algorithm) => {
    const digest = (bytes: Buffer): string =>
      `${algorithm}-${createHash(algorithm).update(bytes).digest('base64')}`;
    return [digest(before), digest(after)];
  });

export const holdsStaleHash = (text: string, changes: HashChanges): boolean =>
  text.match(INTEGRITY)?.some((hash) => changes.has(hash)) ?? false;

export const mayHoldHashes = (path: string): boolean => /\.(?:html?|json)$/.test(path);

/** A browser refuses a script whose `integrity` is stale, so pages and manifests must follow. */
export async function renewHashes(paths: string[], changes: HashChanges): Promise<void> {
  if (changes.size === 0) return;
  for (const path of paths) {
    const bytes = await readFile(path);
    let file: TextFile;
    try {
      file = decodeText(bytes);
    } catch {
      continue;
    }
    if (!holdsStaleHash(file.text, changes)) continue;
    const renewed = file.text.replace(INTEGRITY, (hash) => changes.get(hash) ?? hash);
    await writeWhole(path, file.encode(renewed));
  }
}
