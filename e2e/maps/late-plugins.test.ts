import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { context, transformSync } from 'esbuild';
import { firebreak as forEsbuild } from 'firebreak/esbuild';
import { firebreak } from 'firebreak/vite';
import { describe, expect, onTestFinished, test } from 'vitest';
import { BUNDLERS, createProject, listFiles, writeFiles } from './builds';
import { checkPositions, expectNoSource, PRIVATE, readPublished } from './published';

const MAP = JSON.stringify({
  version: 3,
  sources: ['sw.ts'],
  sourcesContent: [PRIVATE],
  mappings: '',
});

function project(files = {}) {
  const root = createProject({
    'package.json': '{}',
    'index.html': '<!doctype html><script type="module" src="/src/main.tsx"></script>',
    'src/main.tsx': `// ${PRIVATE}\nconsole.log(SLOT);\nimport('./lazy').then(() => alert('at:main'));`,
    'src/lazy.ts': `console.log(SLOT);\nconsole.log('at:lazy');`,
    ...files,
  });
  onTestFinished(() => rmSync(root, { recursive: true }));
  return { root, dist: join(root, 'dist') };
}

const chunksOf = (bundle) => Object.values<any>(bundle).filter(({ type }) => type === 'chunk');
const fill = (code) => code.replace('SLOT', '["a list",\n"of several lines"]');
const last = (handler) => ({ order: 'post', sequential: true, handler });

/** The other plugin is listed after ours, and asks for the last turn. */
async function viteWith(root: string, hooks: object, settings = {}) {
  const warnings: string[] = [];
  const build = { rollupOptions: { onwarn: ({ message }) => warnings.push(message) }, ...settings };
  const plugins = [firebreak(), { name: 'other', enforce: 'post', ...hooks }];
  await BUNDLERS.vite(root, { config: { plugins, build } });
  return warnings;
}

describe('positions stay exact when a plugin edits a script', () => {
  const inBundle = (_, bundle) =>
    chunksOf(bundle).forEach((chunk) => (chunk.code = fill(chunk.code)));
  const onDisk = ({ dir }, bundle) => {
    for (const { fileName, code } of chunksOf(bundle))
      writeFileSync(join(dir, fileName), fill(code));
  };
  const inAssets = ({ hooks, webpack }) =>
    hooks.thisCompilation.tap('fill', (compilation) =>
      compilation.hooks.processAssets.tap({ name: 'fill', stage: 5000 }, () => {
        for (const { name, source } of compilation.getAssets()) {
          compilation.updateAsset(name, new webpack.sources.RawSource(fill(`${source.source()}`)));
        }
      }),
    );

  test.each([
    ['vite', { generateBundle: inBundle }],
    ['vite', { generateBundle: last(inBundle) }],
    ['vite', { writeBundle: last(onDisk) }],
    ['rollup', { generateBundle: last(inBundle) }],
    ['webpack', { apply: inAssets }],
    ['rspack', { apply: inAssets }],
  ])('%s, %o', async (bundler, hooks) => {
    const { root, dist } = project();
    await BUNDLERS[bundler](root, { plugins: [{ name: 'other', ...hooks }] });
    const files = readPublished(dist);
    expect(Object.values(files).join()).toContain('several lines');
    expect(checkPositions(files, root)).toEqual(['lazy', 'main']);
  });
});

test('a plugin that rewrites a script, or moves it into the page, is warned of', async () => {
  const warnings = await viteWith(project().root, {
    generateBundle: last((_, bundle) => {
      for (const chunk of chunksOf(bundle)) {
        if (!chunk.isEntry) chunk.code = `eval(atob("${btoa(chunk.code)}"))`;
        else {
          bundle['index.html'].source += `<script>${chunk.code}</script>`;
          delete bundle[chunk.fileName];
        }
      }
    }),
  });
  expect(warnings).toEqual([
    expect.stringMatching(/index-.* was moved into index\.html/),
    expect.stringMatching(/lazy-.* was rewritten after its source map was made/),
  ]);
});

test('a plugin that lists the bundle sees no map, not even of a worker', async () => {
  const { root } = project({
    'src/lazy.ts': "new Worker(new URL('./w.js', import.meta.url));",
    'src/w.js': 'go()',
  });
  let listed: string[] = [];
  await viteWith(root, { generateBundle: (_, bundle) => (listed = Object.keys(bundle)) });
  expect(listed.join()).toContain('/w-');
  expect(listed.filter((name) => name.endsWith('.map'))).toEqual([]);
});

test("an inlined worker's ID is not taken for that of the script around it", async () => {
  const { root, dist } = project({
    'src/lazy.ts': "import W from './w.js?worker&inline';\nnew W().postMessage('at:lazy');",
    'src/w.js': 'go()',
  });
  await BUNDLERS.vite(root);
  expect(checkPositions(readPublished(dist), root)).toEqual(['lazy', 'main']);
});

test("maps that are written after the bundle are removed, but not the app's own files", async () => {
  const { root, dist } = project({ 'public/vendor.js.map': MAP, 'dist/earlier.js.map': MAP });
  const late = {
    'sw.js': '',
    'sw.js.map': MAP,
    'sw.js.map.br': '',
    'a/b.map': MAP,
    'world.map': '#',
  };
  const closeBundle = last(() => writeFiles(dist, late));
  expect(await viteWith(root, { closeBundle }, { emptyOutDir: false })).toEqual([]);
  expect(listFiles(dist).filter((name) => name.includes('.map'))).toEqual([
    'earlier.js.map',
    'vendor.js.map',
    'world.map',
  ]);
});

test('a late map that cannot be removed safely is warned of', async () => {
  const { root, dist } = project();
  const late = {
    'inline.js': `go()\n//# sourceMappingURL=data:application/json;base64,${btoa(MAP)}`,
    'sw.js': 'precache(["/sw.js.map"])',
    'sw.js.map': MAP,
  };
  expect(await viteWith(root, { closeBundle: () => writeFiles(dist, late) })).toEqual([
    expect.stringContaining('inline.js is public with its source map inside it. Turn off'),
    expect.stringContaining('sw.js.map stays public, as sw.js lists it. Turn off'),
  ]);
  expect(existsSync(join(dist, 'sw.js.map'))).toBe(true);
});

test.each(['vite', 'rollup', 'webpack', 'rspack'])(
  "in an app that has maps on, another vendor's %s plugin still finds them to upload",
  async (bundler) => {
    const { root, dist } = project();
    let uploaded: string[] = [];
    const upload = () => void (uploaded = listFiles(dist).filter((name) => name.endsWith('.map')));
    const [plugin, config] = bundler.endsWith('pack')
      ? [({ hooks }) => hooks.afterEmit.tap('upload', upload), { devtool: 'source-map' }]
      : [
          { name: 'upload', writeBundle: upload },
          bundler === 'vite' ? { build: { sourcemap: true } } : { sourcemap: true },
        ];
    const plugins = [typeof plugin === 'function' ? { apply: plugin } : plugin];
    await BUNDLERS[bundler](root, { plugins, config });
    expect(uploaded).toHaveLength(2);
    expectNoSource(readPublished(dist));
  },
);

test('webpack leaves a script that the app copies as it is, with its map', async () => {
  const vendor = { 'src/vendor.js': 'go( )', 'src/vendor.js.map': MAP };
  const { root, dist } = project({
    ...vendor,
    'src/lazy.ts':
      "go(new URL('./vendor.js', import.meta.url), new URL('./vendor.js.map', import.meta.url));",
  });
  const output = { path: dist, assetModuleFilename: 'src/[name][ext]' };
  await BUNDLERS.webpack(root, { config: { output, optimization: { minimize: false } } });
  expect(readPublished(dist)).toMatchObject(vendor);
});

describe('esbuild', () => {
  const styled = { 'src/lazy.ts': "import './a.css';\nalert('at:lazy');", 'src/a.css': 'a{top:0}' };

  test.each([true, 'inline'] as const)(
    'with `sourcemap: %s` serves dev tools their map, and writes none',
    async (sourcemap) => {
      const { root, dist } = project(styled);
      const settings = { absWorkingDir: root, entryPoints: ['src/main.tsx'], outdir: 'dist' };
      const build = await context({
        ...settings,
        bundle: true,
        sourcemap,
        plugins: [forEsbuild()],
      });
      onTestFinished(() => build.dispose());
      const { port } = await build.serve({ host: '127.0.0.1', port: 0 });
      for (const name of ['main.js', 'main.css']) {
        const url = `http://127.0.0.1:${port}/${name}`;
        const [, link] = /sourceMappingURL=(\S+)/.exec(await (await fetch(url)).text())!;
        expect(await (await fetch(new URL(link, url))).json()).toHaveProperty('sourcesContent');
      }

      await build.rebuild();
      expect(readdirSync(dist)).toEqual(['main.css', 'main.js']);
      expect(readFileSync(join(dist, 'main.css'), 'utf8')).toMatch(/}\n$/);
      expect(readFileSync(join(dist, 'main.js'), 'utf8')).not.toContain('sourceMappingURL');
    },
  );

  test('warns of a plugin that would see the output before it is stamped', async () => {
    let warnings;
    const early = { name: 'compress', setup: (build) => build.onEnd(() => {}) };
    const spy = {
      name: 'spy',
      setup: (build) => build.onEnd((end) => void (warnings = end.warnings)),
    };
    const config = { logLevel: 'silent', plugins: [early, forEsbuild(), spy] };
    await BUNDLERS.esbuild(project().root, { config });
    expect(warnings).toMatchObject([{ text: expect.stringMatching(/compress .*List firebreak/) }]);
  });
});

test.each(['webpack', 'rspack'])(
  "%s: a child compiler's script that only the parent minifies keeps exact positions",
  async (bundler) => {
    const { root, dist } = project({ 'src/child.js': "\n\ngo( 1 );\ngo( 'at:child' );" });
    const apply = ({ hooks, webpack: { EntryPlugin, sources } }) => {
      hooks.make.tapAsync('child', (compilation, done) => {
        const entry = new EntryPlugin(root, './src/child.js', { name: 'child' });
        const child = compilation.createChildCompiler('child', { filename: 'child.js' }, [entry]);
        child.runAsChild((error) => done(error));
      });
      hooks.thisCompilation.tap('minify', (compilation) =>
        compilation.hooks.processAssets.tap({ name: 'minify', stage: 400 }, () => {
          const { source, map } = compilation.getAsset('child.js').source.sourceAndMap();
          const small = transformSync(`${source}`, {
            minify: true,
            sourcemap: true,
            sourcefile: 'child.js',
          });
          const parts = [small.code, 'child.js', small.map, `${source}`, map ?? undefined, true];
          compilation.updateAsset('child.js', new sources.SourceMapSource(...parts));
        }),
      );
    };
    const config = { optimization: { minimize: false } };
    await BUNDLERS[bundler](root, { plugins: [{ apply }], config });
    expect(checkPositions({ child: readPublished(dist)['child.js'] }, root)).toEqual(['child']);
  },
);
