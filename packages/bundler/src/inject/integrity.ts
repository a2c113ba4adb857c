import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { writeWhole } from '../files';
import { isScript } from '../paths';
import { decodeText, type TextFile } from './text-file';

const INTEGRITY = /sha(?:256|384|512)-[\w+/]+=*/g;
/** A whole string of hex digits: MD5 in Workbox's and Serwist's precache lists, SHA-1 in Angular's. */
const REVISION = /(?<=["'`])(?:[\da-f]{40}|[\da-f]{32})(?=["'`])/g;

/** Old hashes, each with its new one. */
export type HashChanges = Map<string, string>;

export const integrityHashes = (bytes: Buffer): string[] =>
  ['sha256', 'sha384', 'sha512'].map(
    (algorithm) => `${algorithm}-${createHash(algorithm).update(bytes).digest('base64')}`,
  );

const allHashes = (bytes: Buffer): string[] => [
  ...integrityHashes(bytes),
  ...['md5', 'sha1'].map((algorithm) => createHash(algorithm).update(bytes).digest('hex')),
];

export function hashChanges(before: Buffer, after: Buffer): [string, string][] {
  const renewed = allHashes(after);
  return allHashes(before).map((hash, index) => [hash, renewed[index] ?? hash]);
}

export const holdsStaleHash = (text: string, changes: HashChanges): boolean =>
  text.match(INTEGRITY)?.some((hash) => changes.has(hash)) ?? false;

export const mayHoldHashes = (path: string): boolean => /\.(?:html?|json)$/.test(path);

async function readText(path: string): Promise<(TextFile & { bytes: Buffer }) | undefined> {
  const bytes = await readFile(path);
  try {
    return { ...decodeText(bytes), bytes };
  } catch {
    return undefined;
  }
}

export async function findIntegrityHashes(paths: string[]): Promise<Set<string>> {
  const found = new Set<string>();
  for (const path of paths) {
    for (const hash of (await readText(path))?.text.match(INTEGRITY) ?? []) found.add(hash);
  }
  return found;
}

/**
 * A browser refuses a script whose `integrity` is stale, and Angular's service worker one whose
 * revision is. Hashes keep their length, so no position in a script moves. Returns what it edited.
 */
export async function renewHashes(paths: string[], changes: HashChanges): Promise<string[]> {
  if (changes.size === 0) return [];
  const edited: string[] = [];
  const renew = (hash: string): string => changes.get(hash) ?? hash;
  // A page is on precache lists itself, so what lists it comes after it.
  const turn = (path: string): number => (isScript(path) ? 2 : Number(path.endsWith('.json')));
  for (const path of paths.toSorted((one, other) => turn(one) - turn(other))) {
    const file = await readText(path);
    const text = file?.text.replace(INTEGRITY, renew).replace(REVISION, renew);
    if (!file || !text || text === file.text) continue;
    const after = file.encode(text);
    await writeWhole(path, after);
    for (const [old, now] of hashChanges(file.bytes, after)) changes.set(old, now);
    edited.push(path);
  }
  return edited;
}
