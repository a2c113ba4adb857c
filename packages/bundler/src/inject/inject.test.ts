import { createHash } from 'node:crypto';
import {
  chmodSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createContext, runInContext } from 'node:vm';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { transformSync } from 'esbuild';
import { beforeEach, expect, test } from 'vitest';
import { createSymbolicator } from '../../../server/src/symbolicate';
import { inject } from '.';

const ID = '11111111-2222-4333-8444-555555555555';
const { code: CODE, map: MAP } = transformSync(
  'function start() {\n  throw new Error("x");\n}\nstart();',
  {
    minify: true,
    sourcemap: true,
    sourcefile: 'webpack://app/./src/start.js',
  },
);

let dist: string, maps: string;
beforeEach(() => {
  const root = mkdtempSync(join(tmpdir(), 'firebreak-inject-'));
  [dist, maps] = [join(root, 'dist'), join(root, 'maps')];
  mkdirSync(dist);
  return () => rmSync(root, { recursive: true });
});

const write = (files) =>
  Object.entries<string>(files).forEach(([name, text]) => writeFileSync(join(dist, name), text));
const snapshot = (encoding: BufferEncoding = 'utf8') =>
  Object.fromEntries(
    readdirSync(dist).map((name) => [name, readFileSync(join(dist, name), encoding)]),
  );
const run = (keepMaps = false) => inject(dist, { maps, keepMaps });
const integrity = (code) => `sha384-${createHash('sha384').update(code).digest('base64')}`;

/** Runs app.js, which throws as it loads, and returns its first frame found by debug ID. */
async function crash(code = snapshot()['app.js']) {
  const scope = createContext();
  const url = 'https://app.test/renamed.js';
  let stack = '';
  try {
    runInContext(code, scope, { filename: url, displayErrors: false });
  } catch (error: any) {
    stack = error.stack;
  }
  const [[registered, id]] = Object.entries<string>(scope._debugIds);
  expect(registered).toContain(`at ${url}:`);
  const event: any = { type: 'error', exceptions: [{ stack }], debugIds: { [url]: id } };
  const [frame] = (await createSymbolicator({ maps }).symbolicate(event)).exceptions[0].frames;
  return `${frame.function} ${frame.file}:${frame.line}`;
}

const sectioned = (line) =>
  JSON.stringify({ version: 3, sections: [{ offset: { line, column: 0 }, map: JSON.parse(MAP) }] });

test.each([
  ['beside it', { 'app.js': CODE, 'app.js.map': MAP }],
  [
    'under another name',
    { 'app.js': `${CODE}//# sourceMappingURL=a%20b.map?v=1\r\n`, 'a b.map': `\uFEFF${MAP}` },
  ],
  ['inline', { 'app.js': `${CODE}//# sourceMappingURL=data:application/json;base64,${btoa(MAP)}` }],
  [
    'in sections, under a hashbang',
    { 'app.js': `#!/bin/node\n${CODE}`, 'app.js.map': sectioned(1) },
  ],
  [
    'with an ID but no stamp',
    { 'app.js': `${CODE}//# debugId=${ID.replaceAll('-', '')}`, 'app.js.map': MAP },
  ],
])('stamps a script whose map is %s, once', async (_, files) => {
  write(files);
  expect(await run()).toEqual({ stamped: 1, collected: 0, alreadyDone: 0, warnings: [] });
  const after = snapshot();
  expect(after).toEqual({ 'app.js': expect.not.stringContaining('sourceMappingURL') });
  expect(await crash()).toBe('start src/start.js:2');

  expect(await run()).toEqual({ stamped: 0, collected: 0, alreadyDone: 1, warnings: [] });
  expect(snapshot()).toEqual(after);
});

test('can keep the maps, and move them in a later run', async () => {
  write({ 'app.js': CODE, 'app.js.map': MAP });
  await run(true);
  const code = snapshot()['app.js'];
  expect(await run()).toEqual({ stamped: 0, collected: 1, alreadyDone: 0, warnings: [] });
  expect(snapshot()).toEqual({ 'app.js': code });
  expect(await crash()).toBe('start src/start.js:2');
});

test('leaves the bytes of a script that registers its own ID, and never replaces its map', async () => {
  const code = `(globalThis._debugIds||={})[Error().stack]="${ID}";\n${CODE}//# debugId=${ID}\n//# sourceMappingURL=1.js.map`;
  write({ 'app.js': code, '1.js.map': sectioned(1) });
  await run();
  expect(snapshot()).toEqual({ 'app.js': code });

  write({ '1.js.map': sectioned(5) });
  expect((await run()).warnings).toEqual([expect.stringContaining('The earlier map stays')]);
  expect(await crash()).toBe('start src/start.js:2');
});

test.each([
  ['"use strict";', true],
  ["/*! licence */ // note\n'use client'\n'use strict'\n;", true],
  ['/* "use strict"; */', false],
  ['0;"use strict";', false],
  ['class Error {}', false],
])('a script that opens with %j behaves as before', async (opening, isStrict) => {
  write({ 'app.js': `${opening}(function () { return !this; })()`, 'app.js.map': MAP });
  await run();
  const scope = createContext();
  expect(runInContext(snapshot()['app.js'], scope)).toBe(isStrict);
  expect(Object.keys(scope)).toEqual(['_debugIds']);
  expect(Object.values(scope._debugIds)).toHaveLength(1);
});

test('renews integrity hashes in pages, sets other maps aside and warns of the rest', async () => {
  write({
    'app.js': CODE,
    'app.js.map': MAP,
    'app.js.gz': '',
    'ad.js': '',
    'a.css.map': MAP,
    'index.html': `é ${integrity(CODE)}`,
  });
  expect((await run()).warnings).toEqual([
    expect.stringMatching(/^ad\.js has no source map.*turn on source maps/),
    expect.stringMatching(/^app\.js\.gz .*Compress it again/),
  ]);
  expect(snapshot()['index.html']).toBe(`é ${integrity(snapshot()['app.js'])}`);
  expect(snapshot()).not.toHaveProperty(['a.css.map']);
  expect(readdirSync(join(maps, 'other'))).toEqual(['a.css.map']);
});

test.each([
  [{ 'z.js': CODE, 'z.js.map': '{"vers' }, 'The source map of z.js cannot be read'],
  [{ 'z.js': `load("${integrity(CODE)}")`, 'z.js.map': MAP }, 'z.js holds integrity hashes'],
])('changes nothing when it cannot finish', async (files, message) => {
  write({ 'app.js': CODE, 'app.js.map': MAP, ...files });
  const before = snapshot();
  await expect(run()).rejects.toThrow(message);
  expect(snapshot()).toEqual(before);
});

test('refuses a maps folder that is public or of a newer format', async () => {
  write({ 'app.js': CODE, 'app.js.map': MAP });
  await expect(inject(dist, { maps: join(dist, 'maps'), keepMaps: false })).rejects.toThrow(
    'would be public',
  );
  mkdirSync(maps);
  writeFileSync(join(maps, 'format.json'), '{"version":2}');
  await expect(run()).rejects.toThrow('has format 2');
});

const utf16le = (text) => Buffer.from(text, 'utf16le');
const utf16be = (text) => utf16le(text).swap16();
/** How a file is saved, the label that a browser decodes it by, and text that it can hold. */
const ENCODINGS: [string, (text: string) => Buffer, string, string][] = [
  ['UTF-8 with a mark', (text) => Buffer.from(`\uFEFF${text}`), 'utf-8', 'é誤😀'],
  ['UTF-16LE', (text) => utf16le(`\uFEFF${text}`), 'utf-16le', 'é誤😀'],
  ['UTF-16BE', (text) => utf16be(`\uFEFF${text}`), 'utf-16be', 'é誤😀'],
  ['UTF-16LE without a mark', utf16le, 'utf-16le', 'é誤😀'],
  ['UTF-16BE without a mark', utf16be, 'utf-16be', 'é誤😀'],
  ['Windows-1252', (text) => Buffer.from(text, 'latin1'), 'windows-1252', 'déjà\xA0'],
  [
    'Shift JIS, ending in a byte that is a space in Latin-1',
    (text) => Buffer.from(text.replaceAll('あ', '\x82\xA0'), 'latin1'),
    'shift_jis',
    'あ',
  ],
];

test.each(ENCODINGS)('a script and a page in %s stay so', async (_, encode, label, word) => {
  const source = `${CODE}var word = "${word}"; // ${word}`;
  const [script, page] = [join(dist, 'app.js'), join(dist, 'index.html')];
  write({ 'app.js': encode(source), 'app.js.map': MAP });
  write({ 'index.html': encode(`<p>${word} ${integrity(encode(source))}`) });
  expect(await run()).toMatchObject({ stamped: 1, warnings: [] });

  const bytes = readFileSync(script);
  const text = new TextDecoder(label, { fatal: true }).decode(bytes);
  expect(text).toContain(`\n${source}\n//# debugId=`);
  expect(bytes).toEqual(encode(text));
  expect(readFileSync(page)).toEqual(encode(`<p>${word} ${integrity(bytes)}`));
  expect(await crash(text)).toBe('start src/start.js:2');

  expect(await run()).toMatchObject({ stamped: 0, alreadyDone: 1 });
  expect(readFileSync(script)).toEqual(bytes);
});

test.each(ENCODINGS.slice(0, 5))('a map in %s is read', async (_, encode, __, word) => {
  write({ 'app.js': CODE, 'app.js.map': encode(MAP.replace('\\"x\\"', `\\"${word}\\"`)) });
  await run();
  expect(await crash()).toBe('start src/start.js:2');
  const stored = readdirSync(maps).find((name) => name.endsWith('.map'))!;
  expect(readFileSync(join(maps, stored), 'utf8')).toContain(word);
});

test.each([
  [gzipSync(CODE), MAP, /^z\.js cannot be read: it is not text.*compress afterwards/],
  [brotliCompressSync(CODE.repeat(9)), MAP, /^z\.js cannot be read: it is not text/],
  [Buffer.from('fffe000061000000', 'hex'), MAP, /^z\.js cannot be read: it is UTF-32/],
  [Buffer.from('fffe610062', 'hex'), MAP, /^z\.js .* ends in half a character/],
  [
    CODE,
    Buffer.from('{"file":"é"}', 'latin1'),
    /map of z\.js .*0xe9 at offset 9.*Save it as UTF-8/,
  ],
])('names what it cannot edit, and changes nothing (%#)', async (script, map, message) => {
  write({ 'app.js': CODE, 'app.js.map': MAP, 'z.js': script, 'z.js.map': map });
  const before = snapshot('hex');
  await expect(run()).rejects.toThrow(message);
  expect(snapshot('hex')).toEqual(before);
});

test('keeps a mode, a hashbang that ends in CR, and a map comment inside a string', async () => {
  const source = 'var text = `\n//# sourceMappingURL=other.map\n`;';
  write({ 'app.js': `#!/bin/node\r${source}`, 'app.js.map': MAP });
  chmodSync(join(dist, 'app.js'), 0o750);
  await run();
  const scope = createContext();
  runInContext(snapshot()['app.js'], scope);
  expect(scope.text).toBe('\n//# sourceMappingURL=other.map\n');
  expect(statSync(join(dist, 'app.js')).mode & 0o777).toBe(0o750);
});

test("a stored map gives the length of each of the stamped script's lines", async () => {
  write({ 'app.js': 'a();\r\n"😀";\rb();', 'app.js.map': MAP });
  await run();
  const stored = readdirSync(maps).find((name) => name.endsWith('.map'))!;
  const { lineLengths } = JSON.parse(readFileSync(join(maps, stored), 'utf8')).x_firebreak;
  expect(lineLengths.slice(1, 4)).toEqual([6, 6, 5]);
  expect(lineLengths.reduce((sum, length) => sum + length)).toBe(snapshot()['app.js'].length);
});

const mapWith = (changes) => JSON.stringify({ ...JSON.parse(MAP), ...changes });

test.each([
  [{ version: 2 }, 'its "version" is not 3'],
  [{ sources: undefined }, 'it has no list of "sources"'],
  [{ sources: [7] }, 'one of its "sources" is not a string'],
  [{ mappings: 'AA!A' }, 'its "mappings" is not base64'],
  [{ mappings: 'AAAg' }, 'its "mappings" is damaged'],
  [{ mappings: 'AKAA' }, 'its "mappings" refers to a source or a name that it does not list'],
  [{ sections: [{ url: 'a.map' }] }, 'one of its "sections" lacks an "offset" or a "map"'],
])('names a map with %j as unusable, and changes nothing', async (changes, reason) => {
  write({ 'app.js': `${CODE}//# sourceMappingURL=1.map`, '1.map': mapWith(changes) });
  const before = snapshot();
  await expect(run()).rejects.toThrow(`The source map of app.js, 1.map, cannot be read: ${reason}`);
  expect(snapshot()).toEqual(before);
});

test.each([
  [{ 'app.js': CODE, 'app.js.map': mapWith({ mappings: ';' }) }, 'app.js.map has no positions'],
  [{ 'app.js': `${CODE}//# sourceMappingURL=gone.map` }, 'links to gone.map, which is not in'],
  [{ 'app.js': `/* banner */\n${CODE}`, 'app.js.map': MAP }, "points past the script's lines"],
])('warns of a map that is empty, missing or stale (%#)', async (files, warning) => {
  write(files);
  expect((await run()).warnings).toEqual([expect.stringContaining(warning)]);
});

test('renews the revisions of a precache list, for pages too', async () => {
  const hex = (algorithm, text) => createHash(algorithm).update(text).digest('hex');
  const page = `<script integrity="${integrity(CODE)}">`;
  const lists = (script, html) => ({
    'sw.js': `precache(["${hex('md5', script)}","${hex('md5', html)}"])`,
    'ngsw.json': `["${hex('sha1', script)}","${hex('sha1', html)}"]`,
  });
  write({ 'app.js': CODE, 'app.js.map': MAP, 'page.html': page, ...lists(CODE, page) });
  await run();
  const after = snapshot();
  expect(after['page.html']).not.toBe(page);
  expect(after).toMatchObject(lists(after['app.js'], after['page.html']));
});

test('a script under an integrity hash keeps its bytes when only its map changes', async () => {
  const deploy = async (map) => {
    write({ 'app.js': CODE, 'app.js.map': map, 'index.html': integrity(CODE) });
    expect(await run()).toMatchObject({ pinned: 1, warnings: [] });
    return snapshot();
  };
  const moved = transformSync('\n\nfunction start() {\n  throw new Error("x");\n}\nstart();', {
    minify: true,
    sourcemap: true,
    sourcefile: 'webpack://app/./src/start.js',
  });
  expect(await deploy(MAP)).toEqual(await deploy(moved.map));
  expect(await crash()).toBe('start src/start.js:4');
});
