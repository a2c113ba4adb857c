import { chmodSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { run } from '.';
import { readApp, VITE, writeApp } from './fixtures/app';

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

async function init(root: string, ...args: string[]) {
  let output = '';
  vi.spyOn(process, 'cwd').mockReturnValue(root);
  for (const method of ['log', 'error'] as const) {
    vi.spyOn(console, method).mockImplementation((text) => (output += `${text}\n`));
  }
  return { code: await run(args), output };
}

test.each([
  [['--dry-run'], 0, 'This was a dry run'],
  [['--dry-run', '--yes'], 0, 'This was a dry run'],
  [[], 1, 'no terminal to ask in. Add --yes'],
])('with %j it shows the diff and writes nothing', async (args, exitCode, words) => {
  const root = writeApp(VITE);
  const { code, output } = await init(root, ...args);
  expect(output).toContain('+++ src/main.tsx\n@@ -1,4 +1,8 @@\n');
  expect([code, output, readApp(root)]).toEqual([exitCode, expect.stringContaining(words), VITE]);
});

test('with --yes it writes, and then has nothing to do', async () => {
  const root = writeApp({ ...VITE, 'yarn.lock': '' });
  expect(await init(root, '-y')).toEqual({
    code: 0,
    output: expect.stringContaining('`yarn run dev`'),
  });
  expect(await init(root)).toEqual({
    code: 0,
    output: 'Nothing to change: the app is set up.\n\n',
  });
});

test('what is left to the user is printed, and no text of the app can drive the terminal', async () => {
  const config = 'export default make({});';
  const files = { ...VITE, 'vite.config.ts': config, '.gitignore': '\x1b[2J\n' };
  const { output } = await init(writeApp(files), '--yes');
  expect(output).toMatch(
    /Add this to vite\.config\.ts yourself, since .*\n {4}import { firebreak }/,
  );
  expect(output).toContain('\\u001b[2J');
});

test("a workspace gets its monorepo's Firebreak, from its monorepo's package manager", async () => {
  const root = writeApp({
    'package.json': '{ "devDependencies": { "firebreak": "file:vendor/f.tgz" } }',
    'pnpm-workspace.yaml': '',
    'bin/pnpm': '#!/bin/sh\necho "$@" > ran',
    'web/package.json': '{ "dependencies": { "react": "19" } }',
  });
  chmodSync(join(root, 'bin/pnpm'), 0o755);
  vi.stubEnv('PATH', join(root, 'bin') + delimiter + process.env.PATH);
  expect(await init(root, '--yes')).toMatchObject({
    code: 2,
    output: expect.stringContaining('top of a monorepo'),
  });
  await init(join(root, 'web'), '--yes');
  expect(readApp(root)['web/ran']).toBe(`add firebreak@file:${root}/vendor/f.tgz\n`);
});

test.each([
  [{}, [], 'There is no package.json here'],
  [{ 'package.json': '{,}' }, [], 'package.json cannot be read'],
  [{ 'package.json': '{}' }, [], "doesn't use React"],
  [VITE, ['--sentry', 'https://s.example'], '--sentry takes a DSN'],
  [VITE, ['--endpoint', "https://e.example/'+a+'"], '--endpoint takes a path'],
  [VITE, ['--endpoint', '/../../etc'], '--endpoint takes a path'],
  [VITE, ['--endpoint', '/a', '--otlp', 'https://c.example'], 'Choose one of'],
])('bad input %# is refused', async (files, args, words) => {
  const root = writeApp(files);
  const { code, output } = await init(root, '--yes', ...args);
  expect([code, output, readApp(root)]).toEqual([2, expect.stringContaining(words), files]);
});
