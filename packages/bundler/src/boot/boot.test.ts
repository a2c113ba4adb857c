import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { transformSync } from 'esbuild';
import { format } from 'prettier';
import { expect, test } from 'vitest';
import { bootSnippet } from '.';

test('minified.ts is script.ts minified (update it with `vitest -u`)', async () => {
  const source = readFileSync(new URL('script.ts', import.meta.url), 'utf8');
  const { code } = transformSync(source.replace('export function', 'function'), {
    loader: 'ts',
    minify: true,
    target: 'es2021',
  });
  const anonymous = code.trim().replace('function watchBoot', 'function');
  const module = `// Generated from script.ts by boot.test.ts.\nexport const WATCH_BOOT = ${JSON.stringify(anonymous)};`;
  await expect(
    await format(module, { parser: 'typescript', singleQuote: true }),
  ).toMatchFileSnapshot('minified.ts');
});

test('fits in 1,000 bytes of gzip', () => {
  const { code } = bootSnippet({ endpoint: '/api/errors', release: '1.4.2' });
  expect(gzipSync(code).length).toBeLessThanOrEqual(1000);
});

test('no option can end the script element', () => {
  const { code, html } = bootSnippet({ endpoint: '/e', release: '</script><!--é', nonce: 'abc' });
  expect(html).toBe(`<script nonce="abc">${code}</script>`);
  expect(code).toContain('"release":"\\u003c/script>\\u003c!--\\u00e9"');
  expect(() => bootSnippet({ endpoint: '/e', nonce: '"><b' })).toThrow('`nonce`');
});

test('asks for an endpoint', () => {
  expect(() => bootSnippet({} as any)).toThrow('`endpoint`');
});
