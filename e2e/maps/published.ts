import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { AnyMap, originalPositionFor } from '@jridgewell/trace-mapping';
import { expect } from 'vitest';
import { listFiles } from './builds';

/** A deploy's files by name. Text is read a byte at a time, and compressed files are unpacked. */
export type Published = Record<string, string>;

/** Stands in the app's comments, which only a copy of its source has. */
export const PRIVATE = 'for our eyes only';

export function readPublished(folder: string): Published {
  const read = (name: string) => {
    const bytes = readFileSync(join(folder, name));
    if (name.endsWith('.gz')) return gunzipSync(bytes);
    return name.endsWith('.br') ? brotliDecompressSync(bytes) : bytes;
  };
  return Object.fromEntries(listFiles(folder).map((name) => [name, read(name).toString('latin1')]));
}

const digest = (algorithm: string, text: string, as: 'hex' | 'base64') =>
  createHash(algorithm).update(text, 'latin1').digest(as);

export function expectNoSource(files: Published) {
  const telltale = new RegExp(`${PRIVATE}|sourcesContent|sourceMappingURL=data:[^,]*,ey`);
  const leaks = Object.keys(files).filter(
    (name) => /\.map(\.|$)/.test(name) || telltale.test(files[name]),
  );
  expect(leaks).toEqual([]);
}

/** A visitor may hold any file of the one deploy in a cache when the other goes out. */
export function expectOneContentPerName(one: Published, other: Published, hashed: RegExp) {
  const names = Object.keys(one).filter((name) => hashed.test(name));
  expect(names).not.toEqual([]);
  expect(names.filter((name) => name in other && other[name] !== one[name])).toEqual([]);
}

/** Checks every integrity hash, precache entry and compressed copy, and says how many there were. */
export function checkReferences(
  files: Published,
  fileOf = (url: string) => url.replace(/^\//, ''),
) {
  const counts = { hashes: 0, precached: 0, copies: 0 };
  const hashes = Object.values(files).map((text) => `sha384-${digest('sha384', text, 'base64')}`);
  for (const [name, text] of Object.entries(files)) {
    const original = name.replace(/\.(gz|br)$/, '');
    if (original !== name && original in files) {
      counts.copies++;
      expect(text === files[original], `${name} is a copy`).toBe(true);
    }
    for (const hash of text.match(/sha384-[\w+/]{64}/g) ?? []) {
      counts.hashes++;
      expect(hashes, `a hash in ${name}`).toContain(hash);
    }
    for (const entry of text.match(/\{[^{}]*revision\W?:\s*(null|\W[\da-f]{32}\W)[^{}]*\}/g) ??
      []) {
      const url = /url\W?:\s*["'`]([^"'`]+)/.exec(entry)?.[1];
      if (!url) continue;
      counts.precached++;
      const file = fileOf(url);
      expect(Object.keys(files), `precached by ${name}`).toContain(file);
      const revision = /revision\W?:\s*\W([\da-f]{32})/.exec(entry)?.[1];
      if (revision) expect(revision, file).toBe(digest('md5', files[file], 'hex'));
    }
  }
  return counts;
}

/**
 * Looks up each string 'at:NAME' of the stamped scripts in the stored maps, and expects its very
 * line and column in the source. Returns the names.
 */
export function checkPositions(files: Published, root: string) {
  const names = new Set<string>();
  for (const [file, bytes] of Object.entries(files)) {
    const code = Buffer.from(bytes, 'latin1').toString();
    const debugId = [...code.matchAll(/^\/\/# debugId=(\S+)$/gm)].at(-1)?.[1];
    if (!debugId || !code.includes('at:')) continue;
    const map = AnyMap(readFileSync(join(root, `.firebreak/maps/${debugId}.map`), 'utf8'));
    for (const [index, text] of code.split('\n').entries()) {
      for (const { 1: name, index: column } of text.matchAll(/["'`]at:(\w+)/g)) {
        const found = originalPositionFor(map, { line: index + 1, column });
        const path = /(src|app)\/[^/]+$/.exec(found.source ?? '')?.[0];
        const line = path && readFileSync(join(root, path), 'utf8').split('\n')[found.line! - 1];
        expect(line?.slice(found.column!), `${name} in ${file}`).toMatch(RegExp(`^'at:${name}'`));
        names.add(name);
      }
    }
  }
  return [...names].sort();
}
