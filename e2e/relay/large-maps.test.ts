import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { build, transformSync } from 'esbuild';
import { afterAll, expect, it } from 'vitest';
import { repoRoot } from '../support/bundle';

const folder = mkdtempSync(join(tmpdir(), 'firebreak-large-'));
afterAll(() => rmSync(folder, { recursive: true }));

const source = readFileSync(join(repoRoot, 'node_modules/react/cjs/react.development.js'), 'utf8');
const padded = source + '\n// padding'.repeat(30_000);
const { code, map } = transformSync(padded, { minify: true, sourcemap: true, sourcefile: 'a.js' });
writeFileSync(join(folder, 'good.js.map'), map);
writeFileSync(join(folder, 'cut.js.map'), map.slice(0, -10));

const before = code.slice(0, code.indexOf('Invalid hook call')).split('\n');
const position = `${before.length}:${before.at(-1).length + 1}`;
const program = `
  let threads = 0;
  process.on('worker', () => threads++);
  const { symbolicate } = createSymbolicator({ maps: ${JSON.stringify(folder)}, onWarning() {} });
  const stack = 'f@cut.js:${position}\\nf@good.js:${position}';
  symbolicate({ type: 'error', exceptions: [{ name: 'Error', message: '', stack }] }).then((event) => {
    const frames = event.exceptions[0].frames.map((frame) => frame.unmapped ?? frame.function);
    console.log(JSON.stringify({ threads, frames }));
  });`;
const frames = ['the source map is invalid', 'resolveDispatcher'];
const asModule = `import { createSymbolicator } from 'firebreak/server';${program}`;

/** The process must end by itself, and not before it has its answer. */
async function run(...args: string[]) {
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: repoRoot });
  return JSON.parse(stdout);
}

it.each([
  ['module', asModule],
  ['commonjs', `const { createSymbolicator } = require('firebreak/server');${program}`],
])('a large map and a large source are parsed on threads (%s)', async (type, text) => {
  expect(await run(`--input-type=${type}`, '--eval', text)).toEqual({ threads: 2, frames });
});

it.each(['esm', 'cjs'] as const)('a server bundled as %s does without them', async (format) => {
  const outfile = join(folder, format, format === 'esm' ? 'server.mjs' : 'server.cjs');
  const stdin = { contents: asModule, resolveDir: repoRoot };
  await build({ stdin, outfile, format, bundle: true, platform: 'node', logLevel: 'error' });
  expect(await run(outfile)).toEqual({ threads: 0, frames });
});
