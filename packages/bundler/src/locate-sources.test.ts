import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { locateSources } from './locate-sources';

const root = mkdtempSync(join(tmpdir(), 'firebreak-sources-'));
afterAll(() => rmSync(root, { recursive: true }));
for (const name of [
  'src/components/List.tsx',
  'src/a b.ts',
  'index.ts',
  'src/index.ts',
  'web/src/Shop.tsx',
]) {
  mkdirSync(dirname(join(root, name)), { recursive: true });
  writeFileSync(join(root, name), `// ${name}`);
}

function locate(source: string, more = {}, output = 'build') {
  const places = { root, output: join(root, output), mapFolder: join(root, output, 'static/js') };
  return locateSources({ version: 3, sources: [source], mappings: '', ...more }, places)
    .sources![0];
}

test.each([
  ['the standard', '../../../src/components/List.tsx', {}],
  ['Create React App', 'components/List.tsx', { sourceRoot: '' }],
  ['Create React App on Windows', 'components\\List.tsx', {}],
  ['Angular', 'src/components/List.tsx', {}],
  ['Parcel', 'src/components/List.tsx', { sourceRoot: '/__parcel_source_root/' }],
  ['Metro', '/src/components/List.tsx', {}],
  ['webpack with `src` as its context', 'webpack://shop/./components/List.tsx?1f2e', {}],
  ['an output that was moved', '../../../../../src/components/List.tsx', {}],
])('finds a source as %s names it', (_, source, more) => {
  expect(locate(source, more)).toBe('src/components/List.tsx');
});

test("finds a source in the app's own folder, and one whose name is escaped", () => {
  expect(locate('Shop.tsx', {}, 'web/build')).toBe('web/src/Shop.tsx');
  expect(locate('a%20b.ts')).toBe('src/a b.ts');
});

test('tells two files of one name apart by their text, and otherwise does not guess', () => {
  expect(locate('index.ts', { sourcesContent: ['// src/index.ts'] })).toBe('src/index.ts');
  expect(locate('index.ts')).toBe('index.ts');
});

test.each([
  ['../webpack/bootstrap', 'webpack/bootstrap'],
  ['components/Gone.tsx', 'components/Gone.tsx'],
  ['../../../src/Gone.tsx', 'src/Gone.tsx'],
  ['https://code.test/src/index.ts', 'https://code.test/src/index.ts'],
  ['webpack://shop/./index.ts', 'webpack://shop/./index.ts'],
])('invents no place in the output for %s', (source, expected) => {
  expect(locate(source)).toBe(expected);
});
