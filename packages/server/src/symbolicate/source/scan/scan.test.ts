import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { transformSync } from 'esbuild';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findScopes } from '../function-scopes';
import { readScopes, recordScopes } from '../recorded-scopes';
import { scanScopes } from './scopes';
import { tokenize } from './tokens';

const summary = (scopes) =>
  scopes.map(({ name, component, end }) => `${name} ${component} ${end}`).sort();
const reactDom = readFileSync(
  createRequire(import.meta.url)
    .resolve('react-dom')
    .replace(/index\.js$/, 'cjs/react-dom-client.production.js'),
  'utf8',
);

test.each([
  'function a() { return /[/}]"/.test(`${{ b() {} }.b}}`) } function c() {}',
  'function a(b) { if (b) /}/.test(b); return b / 2 / { c: () => 1 }.d }',
  'const a = (b) => b ? () => 1 : 2, c = async d => d, e = function* () {}',
  'const a = () => 1\nconst b = () => ({})\nb.c = function () {}',
  'class A extends (b({})) { constructor() {} static async *c() {} get d() {} #e() {} [Symbol.iterator]() {} }',
  'var A = class { b() { return { c() {}, "d-e": () => {} } } }',
  'export const Row = React.memo(forwardRef((a) => { const b = useCallback(() => {}); [].map(() => {}) }))',
  'export const Text = define("Text", (a) => {}); export default function () {}',
  'function a(b) { b.function(1); b.class = { class: 1, function: 2 }; for (;;) {} } // function c() {',
  '#!/usr/bin/env node\nfunction größe() { return "\\"}" + \'{\' /* } */ }',
])('names what the parser names in %s', (code) => {
  expect(summary(scanScopes(code, 'lib/cart.js'))).toEqual(
    summary(findScopes(code, 'lib/cart.js')),
  );
});

test.each([
  ['as published', reactDom],
  ['minified', transformSync(reactDom, { minify: true }).code],
])('names what the parser names in React DOM, %s', (_, code) => {
  const scanned = scanScopes(code, 'react-dom.js')!;
  expect(scanned.length).toBeGreaterThan(500);
  expect(summary(scanned)).toEqual(summary(findScopes(code, 'react-dom.js')));
  expect(summary(readScopes(recordScopes(scanned, code.length), code.length))).toEqual(
    summary(scanned),
  );
});

test.each(['a(]', 'a = "b', '{', 'a = `${b', "<p>it's</p>"])('gives up on %s', (code) => {
  expect(tokenize(code)).toBeUndefined();
});

test('any text gives scopes that lie within it, or nothing', () => {
  const unit = fc.constantFrom(
    ...'( ) [ ] { } => = , ; : ? . / ` ${ " a class function async'.split(' '),
    ' ',
    '\n',
  );
  const property = fc.property(fc.string({ unit, maxLength: 14 }), (code) => {
    for (const { start, end } of scanScopes(code, 'a.js') ?? []) {
      expect(start).toBeGreaterThanOrEqual(0);
      expect(end).toBeLessThanOrEqual(code.length);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 20_000 });
});
