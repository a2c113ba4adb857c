import { describe, expect, test } from 'vitest';
import { after, before, MAIN, manifest, setUp, VITE } from './fixtures/app';

describe('a Vite configuration', () => {
  const IMPORT = `import { defineConfig } from 'vite';\n«import { firebreak } from 'firebreak/vite';\n»`;
  const CALL = `firebreak({ endpoint: '/api/errors' })`;

  test.each([
    `export default defineConfig({ plugins: [react()«, ${CALL}»] });`,
    `export default defineConfig(({ mode }) => ({ plugins: [«${CALL}»] }));`,
    `export default defineConfig(async () => {\n  const f = () => { return 1; };\n  return { plugins: [a«, ${CALL}»] };\n});`,
    `export default function config(env) {\n  if (env.a) return { plugins: [a«, ${CALL}»] };\n  return { base: '/'«, plugins: [${CALL}]» };\n}`,
    `const config = { plugins: [a«, ${CALL}»] } satisfies UserConfig;\nexport default config;`,
    `const plugins = [a«, ${CALL}»];\nexport default dev ? { plugins } : { plugins, base };`,
    `export default { plugins: [a, (dev && b)«, ${CALL}»].filter(Boolean) as Plugin[] };`,
    `export default { plugins: «[»pluginsFor(mode)«, ${CALL}]» };`,
    `export default ({ plugins }) => ({ «plugins: [»plugins«, ${CALL}]» });`,
    `export default mergeConfig(base, defineConfig({« plugins: [${CALL}] »}));`,
    `export default {\n  ...base,\n  plugins: [\n    a(), // first, ]\n«    ${CALL},\n»    // b(),\n  ],\n};`,
    `export default {\n\tplugins: [\n\t\ta()«,» // last\n«\t\t${CALL}\n»\t]\n};`,
    `export default {\n  worker: { plugins: [a] },\n  css: { postcss: { plugins: [b] } },\n«  plugins: [${CALL}],\n»};`,
    `export default { plugins: [a({\n  b: 1,\n})«, ${CALL}»] };`,
  ])('%s', async (code) => {
    const { files, byHand } = await setUp({ ...VITE, 'vite.config.ts': before(IMPORT + code) });
    expect([files['vite.config.ts'], byHand]).toEqual([after(IMPORT + code), []]);
  });

  test.each([
    [`export default makeConfig({ plugins: [] });`, 'cannot be followed'],
    [`import config from './shared'; export default config;`, 'cannot be followed'],
    [`export default { plugins: [], ...base };`, 'a spread may set `plugins`'],
    [`let config = {}; config = other; export default config;`, 'cannot be followed'],
    [`const c = { plugins: [] }; c.plugins = []; export default c;`, 'assigns to `plugins`'],
    [`const f = () => f(); export default f;`, 'cannot be followed'],
    [`export default { plugins: [ };`, 'could not be parsed'],
    [Buffer.from('// caf\xe9\nexport default {};', 'latin1'), 'UTF-8'],
  ])('%s is left alone', async (code, reason) => {
    const { files, byHand } = await setUp({ ...VITE, 'vite.config.ts': code });
    expect(files['vite.config.ts']).toBe(String(code));
    expect(byHand).toEqual([expect.stringContaining(reason)]);
  });

  test('is made if there is none, and found if the script names it', async () => {
    const made = await setUp({ ...VITE, 'vite.config.ts': null });
    expect(made.files['vite.config.mjs']).toContain(`plugins: [${CALL}]`);
    const { files } = await setUp({
      ...VITE,
      'package.json': manifest('tsc && vite build --config config/web.ts'),
      'config/web.ts': 'export default {};',
    });
    expect(files['config/web.ts']).toContain(CALL);
    expect(files['vite.config.ts']).toBe(VITE['vite.config.ts']);
  });
});

describe('a webpack configuration', () => {
  const configured = (code: string) =>
    setUp({
      'package.json': manifest('webpack'),
      'src/index.jsx': MAIN,
      'webpack.config.js': code,
    });
  const REQUIRE = `const { firebreak } = require('firebreak/webpack');\n`;

  test.each([
    `const path = require('path');\n«${REQUIRE}»\nmodule.exports = (env) => ({ plugins: [new A()«, firebreak()»] });`,
    `'use strict';\n«\n${REQUIRE}»module.exports = merge(common, { mode«, plugins: [firebreak()]» });`,
    `// @ts-check\n«${REQUIRE}\n»/** @type {C} */\nmodule.exports = { plugins: [«firebreak()»] };`,
    `import a from "a";\n«import { firebreak } from "firebreak/webpack";\n»const config = { plugins: [a«, firebreak()»] };\nexport default () => { config.plugins?.push(b); return config; };`,
  ])('%s', async (code) => {
    const { files, byHand } = await configured(before(code));
    expect([files['webpack.config.js'], byHand]).toEqual([after(code), []]);
  });

  test.each([`module.exports = [client, server];`, `module.exports = { plugins: all() };`])(
    '%s is left alone',
    async (code) => {
      const { files, byHand } = await configured(code);
      expect([files['webpack.config.js'], byHand.length]).toEqual([code, 1]);
    },
  );
});

describe("Create React App's build script", () => {
  const app = (build: string) => ({
    'package.json': manifest(build, { 'react-scripts': '5.0.1' }).replaceAll('\n', '\r\n'),
    'src/index.js': MAIN,
  });

  test.each([
    'react-scripts build« && firebreak inject build»',
    'BUILD_PATH=out craco build« && firebreak inject out» && gzip -k out/*.js',
    'echo "a" && react-scripts --max_old_space_size=4096 build --profile« && firebreak inject build»',
  ])('%s', async (script) => {
    const { files } = await setUp(app(before(script)));
    expect(files['package.json']).toBe(app(after(script))['package.json']);
  });

  test('stays if the build makes no maps, as inject would then fail it', async () => {
    const given = { ...app('react-scripts build'), '.env': 'A=1\nGENERATE_SOURCEMAP=false' };
    const { files, byHand } = await setUp(given);
    expect(files['package.json']).toBe(given['package.json']);
    expect(byHand).toEqual([expect.stringContaining('GENERATE_SOURCEMAP')]);
  });
});

test.each([
  [{}, '.firebreak\n'],
  [{ 'web/.gitignore': 'dist\r\nout' }, 'dist\r\nout\r\n.firebreak\r\n'],
  [{ 'web/.gitignore': '/.firebreak/\n' }, '/.firebreak/\n'],
  [{ '.gitignore': '.firebreak\n' }, undefined],
  [{ '.gitignore': '/.firebreak\n' }, '.firebreak\n'],
])("with %j, a workspace's .gitignore is %j", async (given, expected) => {
  const web = Object.entries(VITE).map(([name, text]) => [`web/${name}`, text]);
  const { files } = await setUp({ ...Object.fromEntries(web), ...given }, { folder: 'web' });
  expect(files['web/.gitignore']).toBe(expected);
});
