import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createContext, runInContext } from 'node:vm';
import { transformSync } from 'esbuild';
import { beforeEach, expect, test } from 'vitest';
import { createSymbolicator } from '../../server/src/symbolicate';
import { inject } from './inject';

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
const snapshot = () =>
  Object.fromEntries(
    readdirSync(dist).map((name) => [name, readFileSync(join(dist, name), 'utf8')]),
  );
const run = (keepMaps = false) => inject(dist, { maps, keepMaps });
const integrity = (code) => `sha384-${createHash('sha384').update(code).digest('base64')}`;

/** Runs app.js, which throws as it loads, and returns its first frame found by debug ID. */
async function crash() {
  const scope = createContext();
  const url = 'https://app.test/renamed.js';
  let stack = '';
  try {
    runInContext(snapshot()['app.js'], scope, { filename: url, displayErrors: false });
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
