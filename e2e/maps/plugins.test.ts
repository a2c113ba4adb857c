import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { createContext, runInContext } from 'node:vm';
import { createSymbolicator } from 'firebreak/server';
import { firebreak } from 'firebreak/vite';
import { firebreak as forWebpack } from 'firebreak/webpack';
import { createBuilder } from 'vite';
import { afterAll, describe, expect, test, vi } from 'vitest';
import webpack from 'webpack';
import { repoRoot } from '../support/bundle';
import { BUNDLERS, createProject, inFolder, listFiles, writeFiles } from './builds';

const FILES = {
  'index.html': '<!doctype html><script type="module" src="/src/main.tsx"></script>',
  'src/main.tsx': 'import("./lazy").then(({ greet }) => greet());',
  'src/lazy.ts': 'export function greet() { console.log("hello"); }',
};
const CLI = join(repoRoot, 'dist/cli.js');
const HASHED_NAMES = { esbuild: { entryNames: '[name]-[hash]' } };

const roots: string[] = [];
afterAll(() => roots.forEach((root) => rmSync(root, { recursive: true })));

function project(files = {}) {
  roots.push(createProject({ ...FILES, ...files }));
  return roots.at(-1)!;
}

const read = (folder: string, pattern = /./) =>
  Object.fromEntries(
    listFiles(folder)
      .filter((name) => pattern.test(name))
      .map((name) => [name, readFileSync(join(folder, name), 'utf8')]),
  );
const scripts = (root: string) => read(join(root, 'dist'), /\.js$/);
const maps = (root: string) => read(join(root, '.firebreak/maps'), /\.map$/);
const idOf = (code: string) =>
  /^\/\/# debugId=([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})$/m.exec(code)![1];
const sha = (code: string) => createHash('sha256').update(code).digest('hex');

describe.each(Object.keys(BUNDLERS))('%s', (name) => {
  const build = (root, settings = {}) =>
    inFolder(root, () => BUNDLERS[name](root, { config: HASHED_NAMES[name], ...settings }));

  test('gives the same bytes in any checkout, and keeps every release', async () => {
    const [root, elsewhere] = [project(), project()];
    await build(root);
    await build(elsewhere);
    const first = { scripts: scripts(root), maps: maps(root) };
    expect({ scripts: scripts(elsewhere), maps: maps(elsewhere) }).toEqual(first);

    const ids = Object.values(first.scripts).map(idOf);
    expect(ids.length).toBeGreaterThan(1);
    expect(Object.keys(first.maps)).toEqual(ids.map((id) => `${id}.map`).sort());
    expect(Object.values(first.scripts).join()).not.toContain('sourceMappingURL');
    expect(read(join(root, 'dist'), /\.map$/)).toEqual({});

    // A comment changes the map but not the minified code.
    rmSync(join(root, 'dist'), { recursive: true });
    writeFiles(root, { 'src/lazy.ts': `// moved down\n${FILES['src/lazy.ts']}` });
    await build(root);
    expect(maps(root)).toMatchObject(first.maps);
    for (const [file, code] of Object.entries(scripts(root))) {
      expect(code, 'one name, one content').toBe(first.scripts[file] ?? code);
      expect(ids.includes(idOf(code)), 'one ID, one content').toBe(
        Object.values(first.scripts).includes(code),
      );
    }
    const lazy = Object.values(scripts(root)).find((code) => code.includes('hello'))!;
    expect(maps(root)[`${idOf(lazy)}.map`]).toContain('moved down');
  });

  test('can keep the maps public, and hand them to a callback', async () => {
    const root = project();
    const upload = vi.fn();
    await build(root, { options: { maps: false, keepMaps: true, upload } });
    expect(existsSync(join(root, '.firebreak'))).toBe(false);

    const chunks = upload.mock.calls.flat(2);
    expect(Object.fromEntries(chunks.map(({ fileName, code }) => [fileName, code]))).toEqual(
      scripts(root),
    );
    for (const { fileName, debugId, code, map } of chunks) {
      const kept = JSON.parse(readFileSync(join(root, 'dist', `${fileName}.map`), 'utf8'));
      expect([idOf(code), kept.debugId, kept.mappings]).toEqual([
        debugId,
        debugId,
        JSON.parse(map).mappings,
      ]);
    }
  });

  test('refuses a maps folder in the public output', async () => {
    const root = project();
    const config = name === 'esbuild' && { logLevel: 'silent' };
    await expect(build(root, { options: { maps: 'dist/maps' }, config })).rejects.toThrow(
      'would be public',
    );
    expect(existsSync(join(root, 'dist/maps'))).toBe(false);
  });

  test('fails the build when the upload fails', async () => {
    const upload = () => Promise.reject(new Error('bucket is full'));
    await expect(
      build(project(), {
        options: { upload },
        config: name === 'esbuild' && { logLevel: 'silent' },
      }),
    ).rejects.toThrow('bucket is full');
  });
});

describe('a plugin that computes integrity hashes sees the final bytes', () => {
  test.each(['vite', 'rollup'])('%s', async (name) => {
    const root = project();
    const seen = {};
    const generateBundle = (_, bundle) => {
      for (const { fileName, code } of Object.values<any>(bundle))
        if (code) seen[fileName] = sha(code);
    };
    // Vite itself edits a chunk with dynamic imports until its own plugins have run.
    await BUNDLERS[name](root, {
      plugins: [{ name: 'sri', generateBundle: { order: 'post', handler: generateBundle } }],
    });
    expect(seen).toEqual(
      Object.fromEntries(Object.entries(scripts(root)).map(([file, code]) => [file, sha(code)])),
    );
  });

  test.each(['webpack', 'rspack'])('%s', async (name) => {
    const root = project();
    const seen: string[] = [];
    const sri = ({ hooks, webpack }) =>
      hooks.thisCompilation.tap('sri', (compilation) => {
        const stage = webpack.Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_INLINE;
        compilation.hooks.processAssets.tap({ name: 'sri', stage }, () => {
          for (const { source } of compilation.getAssets()) seen.push(source.source().toString());
        });
      });
    await BUNDLERS[name](root, { plugins: [{ apply: sri }] });
    expect(seen).toContain(Object.values(scripts(root)).find((code) => code.includes('hello')));
  });
});

test.each(['vite', 'rollup', 'esbuild'])(
  'a classic script from %s stays strict, and registers though it throws',
  async (name) => {
    const root = project({
      'src/main.tsx': '"use strict"; throw (function () { return this ? "sloppy" : "strict"; })();',
    });
    const config =
      name === 'vite'
        ? {
            build: {
              modulePreload: false,
              rollupOptions: { output: { format: 'cjs', strict: true } },
            },
          }
        : { format: 'cjs', ...(name === 'esbuild' && { splitting: false }) };
    await BUNDLERS[name](root, { config });
    const [code] = Object.values(scripts(root));
    const scope = createContext();
    expect(() => runInContext(code, scope)).toThrow('strict');
    expect(Object.values(scope._debugIds)).toEqual([idOf(code)]);
  },
);

test('esbuild stamps the files that it returns instead of writing', async () => {
  const root = project();
  let files;
  const spy = {
    name: 'spy',
    setup: (build) => build.onEnd(({ outputFiles }) => void (files = outputFiles)),
  };
  await BUNDLERS.esbuild(root, { plugins: [spy], config: { write: false } });
  expect(files.map(({ text }) => `${idOf(text)}.map`).sort()).toEqual(Object.keys(maps(root)));
});

test("a build into the project's own folder keeps the default maps folder", async () => {
  const root = project();
  await BUNDLERS.esbuild(root, { config: { outdir: '.' } });
  expect(Object.keys(maps(root))).toHaveLength(2);
});

test('Vite warns when another plugin loses the map', async () => {
  const warnings: string[] = [];
  const lossy = {
    name: 'lossy',
    renderChunk: (code) => ({ code: `${code};`, map: { mappings: '' } }),
  };
  const build = { rollupOptions: { onwarn: ({ message }) => warnings.push(message) } };
  await BUNDLERS.vite(project(), { plugins: [lossy], config: { build } });
  expect(warnings.join()).toMatch(/lazy-.*\.js has no source map.*Turn on source maps/);
});

test('webpack warns when a minimizer loses the map', async () => {
  const lossy = ({ hooks, webpack }) =>
    hooks.thisCompilation.tap('lossy', (compilation) =>
      compilation.hooks.processAssets.tap('lossy', (assets) => {
        for (const [name, source] of Object.entries<any>(assets))
          compilation.updateAsset(name, new webpack.sources.RawSource(source.source()));
      }),
    );
  const config = { optimization: { minimizer: [{ apply: lossy }] } };
  await expect(BUNDLERS.webpack(project(), { config })).rejects.toThrow(/main-.*has no source map/);
});

test('Vite emits the same files with the plugin as without', async () => {
  const pages = {
    'second.html': FILES['index.html'],
    'static.html': '<!doctype html><link rel="stylesheet" href="/src/page.css">',
    'src/page.css': 'a { color: red }',
  };
  async function filesOf(options) {
    const root = project(pages);
    const input = ['index', 'second', 'static'].map((name) => join(root, `${name}.html`));
    await BUNDLERS.vite(root, { options, config: { build: { rollupOptions: { input } } } });
    return listFiles(join(root, 'dist')).map((name) => name.replace(/-[\w-]{8}\./, '.'));
  }
  expect(await filesOf({})).toEqual(await filesOf(false));
});

test("a frame in a function that webpack's own minifier would inline is mapped", async () => {
  const root = project({
    'src/main.tsx': 'import { start } from "./lazy";\nstart();',
    'src/lazy.ts': 'export function start() {\n  throw new Error("inlined");\n}',
  });
  await BUNDLERS.webpack(root, { config: { optimization: {} } });
  const [[filename, code]] = Object.entries(scripts(root));
  const stack = runInContext(`try {${code}} catch (e) { e.stack }`, createContext(), { filename });
  const { symbolicate } = createSymbolicator({ maps: join(root, '.firebreak/maps') });
  const { exceptions } = await symbolicate<any>({ type: 'error', exceptions: [{ stack }] });
  expect(exceptions[0].frames[0]).toMatchObject({
    function: 'start',
    file: 'src/lazy.ts',
    line: 2,
  });
});

test.each([
  ['webpack', { experiments: { css: true } }],
  ['esbuild', { outExtension: { '.js': '.bundle' } }],
])('%s leaves no map public, whatever the files are called', async (name, settings) => {
  const root = project({ 'src/main.tsx': 'import "./a.css"; alert(1);', 'src/a.css': 'a{top:0}' });
  const output = { path: join(root, 'dist'), sourceMapFilename: '[contenthash].map' };
  await BUNDLERS[name](root, { config: { ...settings, ...(name === 'webpack' && { output }) } });
  expect(read(join(root, 'dist'), /\.map$/)).toEqual({});
  expect(Object.values(maps(root))).toEqual([expect.stringContaining('alert(1)')]);
});

test('Vite leaves a server build alone', async () => {
  const root = project();
  await BUNDLERS.vite(root, { config: { build: { ssr: 'src/lazy.ts' } } });
  expect(Object.values(read(join(root, 'dist')))).toEqual([
    expect.not.stringContaining('_debugIds'),
  ]);
});

describe("in Vite's builder mode", () => {
  async function buildBoth(options, { common, own }: any = {}) {
    const root = project();
    const ssr = {
      build: { outDir: 'server', sourcemap: own, rollupOptions: { input: 'src/lazy.ts' } },
    };
    const builder = await createBuilder({
      root,
      configFile: false,
      logLevel: 'error',
      plugins: [firebreak(options)],
      builder: {},
      build: { sourcemap: common },
      environments: { ssr },
    });
    await builder.buildApp();
    expect(read(join(root, 'dist'), /\.map$/)).toEqual({});
    const { 'lazy.js': code, 'lazy.js.map': map } = read(join(root, 'server'));
    return {
      setting: builder.environments.ssr.config.build.sourcemap,
      map: /sourceMappingURL=data:/.test(code)
        ? 'inline'
        : /sourceMappingURL=lazy/.test(code)
          ? 'linked'
          : map
            ? 'hidden'
            : 'none',
      isStored: code.includes('_debugIds') && `${idOf(code)}.map` in maps(root),
    };
  }

  test.each([
    [{}, false, 'none'],
    [{ common: true }, true, 'linked'],
    [{ common: true, own: false }, false, 'none'],
    [{ own: 'inline' }, 'inline', 'inline'],
  ])("the server's sourcemap setting %j stands", async (settings, setting, map) => {
    expect(await buildBoth({}, settings)).toEqual({ setting, map, isStored: false });
  });

  test.each([
    [{}, { setting: 'hidden', map: 'none', isStored: true }],
    [{ common: true }, { setting: true, map: 'linked', isStored: true }],
    [{ own: 'inline' }, { setting: 'inline', map: 'inline', isStored: true }],
    [{ own: false }, { setting: false, map: 'none', isStored: false }],
  ])('`server: true` stores the maps too, and %j still stands', async (settings, expected) => {
    expect(await buildBoth({ server: true }, settings)).toEqual(expected);
  });
});

test('wrong options are named', () => {
  expect(() => firebreak({ keepMap: true } as any)).toThrow('unknown option `keepMap`');
  expect(() => firebreak({ upload: 'https://x' } as any)).toThrow('`upload` must be a function');
  expect(() => firebreak({ checkSetup: { query: false } } as any)).toThrow('tanstackQuery');
  expect(() => firebreak({ maps: false })).toThrow('would discard the maps');
});

test("webpack's plugin can be applied to a compiler that is already set up", async () => {
  const root = project({ 'src/index.js': 'alert(1);' });
  const output = { path: join(root, 'dist') };
  const compiler = webpack({ mode: 'none', context: root, devtool: 'hidden-source-map', output });
  forWebpack().apply(compiler);
  await new Promise((done) => compiler.run(done));
  expect(Object.keys(maps(root))).toEqual([`${idOf(scripts(root)['main.js'])}.map`]);
  expect(listFiles(output.path)).toEqual(['main.js']);
});

test.each(['the plugin', '`firebreak inject`'])(
  "with Create React App's way of naming sources, %s stores their real paths",
  async (tool) => {
    const root = project();
    const output = {
      path: join(root, 'dist'),
      filename: 'static/js/[name].js',
      devtoolModuleFilenameTemplate: ({ absoluteResourcePath }) =>
        relative(join(root, 'src'), resolve(root, absoluteResourcePath)),
    };
    const options = tool === 'the plugin' ? {} : false;
    await BUNDLERS.webpack(root, { options, config: { output, devtool: 'source-map' } });
    if (!options) execFileSync(process.execPath, [CLI, 'inject', 'dist'], { cwd: root });
    const sources = Object.values(maps(root)).flatMap((map) => JSON.parse(map).sources);
    expect(sources.filter((source) => !source.startsWith('webpack/')).sort()).toEqual([
      'src/lazy.ts',
      'src/main.tsx',
    ]);
  },
);
