import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { posix } from 'node:path';
import { transformSync } from 'esbuild';
import fc from 'fast-check';
import { SourceMapConsumer } from 'source-map';
import { describe, expect, test } from 'vitest';
import { createSymbolicator } from '..';
import { errorEvent, URL } from '../fixtures/compile';
import { ScriptMap } from './script-map';
import { SourceFile } from '../source/source-file';
import { cleanSourcePath } from './source-path';

test('finds what the source-map library finds, all over a minified library', async () => {
  const path = createRequire(import.meta.url)
    .resolve('react')
    .replace('index.js', 'cjs/react.development.js');
  const options = { minify: true, sourcemap: true, lineLimit: 5000, sourcefile: 'react.js' };
  const { code, map } = transformSync(readFileSync(path, 'utf8'), options);
  const [ours, theirs] = [await ScriptMap.parse(map), await new SourceMapConsumer(map)];
  const positions = code
    .split('\n')
    .flatMap((text, at) => Array.from(text, (_, column) => ({ line: at + 1, column })));
  expect(positions.length).toBeGreaterThan(10_000);

  const found = positions.map(({ line, column }) => ours.find(line, column + 1));
  const expected = positions.map((position) => theirs.originalPositionFor(position));
  expect(found.map((at) => at && `${at.line}:${at.column - 1} ${at.token}`)).toEqual(
    expected.map((at) => (at.source ? `${at.line}:${at.column} ${at.name}` : undefined)),
  );
});

test('reads an index map, whose segments need not be in order', async () => {
  const plain = (source, mappings) => ({
    version: 3,
    sources: [source],
    names: [source],
    mappings,
  });
  const sections = [
    { offset: { line: 0, column: 0 }, map: plain('a.js', 'KAAA,LACAA') },
    { offset: { line: 0, column: 10 }, map: plain('b.js', 'AAAAA;CACA,E') },
  ];
  const map = await ScriptMap.parse({ version: 3, sections });
  const at = (line, column) => {
    const found = map.find(line, column);
    return found && `${found.source.path}:${found.line} ${found.token}`;
  };
  expect([at(1, 5), at(1, 6), at(1, 11)]).toEqual(['a.js:2 a.js', 'a.js:1 null', 'b.js:1 b.js']);
  expect([at(2, 1), at(2, 2), at(2, 4), at(3, 1)]).toEqual([
    undefined,
    'b.js:2 null',
    undefined,
    undefined,
  ]);
});

test('a source kept as UTF-8 has the lines and offsets of its text', async () => {
  const pieces = ['a', 'é', '誤', '🔥', '\ufeff', '\n', '\r\n', '\r', '\u2028', '誤'.repeat(400)];
  const texts = fc.string({ unit: fc.constantFrom(...pieces), minLength: 1, maxLength: 30 });
  await fc.assert(
    fc.asyncProperty(texts, fc.nat(20), fc.nat(500), async (text, start, length) => {
      const wanted = [];
      const source = new SourceFile(
        'a.txt',
        true,
        { utf8: new TextEncoder().encode(text) },
        (work) => wanted.push(work),
      );
      source.contextAt(1);
      await wanted[0]?.(() => {});
      expect(source.slice(start, start + length)).toBe(text.slice(start, start + length));

      const lines = text.split(/\r\n|[\n\r\u2028]/);
      const shown = lines.map((line) =>
        line.length > 300 ? line.slice(0, 300).replace(/[\ud800-\udbff]?$/, '…') : line,
      );
      lines.forEach((line, at) => {
        expect(text.startsWith(line, source.offsetOf(at + 1, 1))).toBe(true);
        expect(source.contextAt(at + 1)).toEqual({
          before: shown.slice(Math.max(0, at - 3), at),
          line: shown[at],
          after: shown.slice(at + 1, at + 4),
        });
      });
      expect(source.contextAt(lines.length + 1)).toBeUndefined();
    }),
  );
});

test("a source's path is normalized as Node would", () => {
  const folders = fc.array(fc.constantFrom('a', 'b', '.', '..', ''));
  fc.assert(
    fc.property(folders, (segments) => {
      const path = [...segments, 'x.ts'].join('/');
      expect(cleanSourcePath(path).path).toBe(posix.normalize(path).replace(/^(\.\.\/)+/, ''));
    }),
  );
});

describe("a freeze's character offset", () => {
  const source = 'export function idle() {}\n\nexport function spin() {\n  for (;;);\n}\n';

  async function frameOf({ banner = '', withLengths = true, category = 'freeze' }) {
    const options = {
      minify: true,
      sourcemap: true,
      format: 'esm',
      sourcefile: 'a.js',
      banner,
    } as const;
    const { code, map } = transformSync(source, options);
    const lineLengths = code.split(/(?<=\n)/).map(({ length }) => length);
    const charPosition = code.indexOf('(){for');
    const event = errorEvent(`    at n (${URL}:1:${charPosition + 1})`, {
      category,
      extra: { script: { url: URL, charPosition } },
    });
    const maps = () => ({ ...JSON.parse(map), x_firebreak: withLengths ? { lineLengths } : {} });
    return (await createSymbolicator({ maps }).symbolicate(event)).exceptions[0].frames[0];
  }
  const banner = '/* 🔥 one\r\n two */';

  test.each([
    ['one line', {}],
    ['one line, from a build that recorded no lengths', { withLengths: false }],
    ['several lines', { banner }],
  ])('is mapped in a script of %s', async (_name, options) => {
    expect(await frameOf(options)).toMatchObject({ file: 'a.js', line: 3, function: 'spin' });
  });

  test('is not guessed at when the lines are unknown', async () => {
    expect((await frameOf({ banner, withLengths: false })).unmapped).toMatch('line lengths');
  });

  test('is not read into any other error', async () => {
    expect((await frameOf({ banner, category: 'mine' })).unmapped).toMatch(
      'nothing at this position',
    );
  });
});
