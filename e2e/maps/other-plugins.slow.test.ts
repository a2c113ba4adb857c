import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { rspack } from '@rspack/core';
import { firebreak as forVite } from 'firebreak/vite';
import { firebreak as forWebpack } from 'firebreak/webpack';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import webpack from 'webpack';
import { BUNDLERS, createProject, inFolder, writeFiles } from './builds';
import { installOtherPlugins } from './install-once';
import {
  checkPositions,
  checkReferences,
  expectNoSource,
  expectOneContentPerName,
  PRIVATE,
  readPublished,
} from './published';

const TOOLS = join(import.meta.dirname, 'other-plugins');
const HASH = /(?<=[-.])[\w-]{8}(?:\w{12})?(?=\.(?:js|css))/;

const FILES = {
  'package.json': '{ "name": "shop", "type": "module" }',
  'index.html': '<!doctype html><head><script type="module" src="/src/main.tsx"></script></head>',
  'src/main.tsx': `// ${PRIVATE}
import './page.css';
import('./lazy').then((lazy) => lazy.greet('at:main'));
new Worker(new URL('./worker.js', import.meta.url)).postMessage('at:afterWorker');`,
  'src/lazy.ts': `// ${PRIVATE}\nexport function greet(who) {\n  console.log(who, 'at:lazy');\n}`,
  'src/worker.js': `// ${PRIVATE}\nself.postMessage('at:worker');`,
  'src/page.css': 'a { color: red }',
  'src/sw.js': `// ${PRIVATE}\nconsole.log(self.__WB_MANIFEST);\nconsole.log('at:serviceWorker');`,
};
const APP = ['afterWorker', 'lazy', 'main', 'worker'];

let tools: any;
beforeAll(async () => {
  await installOtherPlugins();
  vi.stubEnv('NODE_ENV', 'production');
  tools = await import('./other-plugins/plugins');
});

const EVERYTHING = { globPatterns: ['**/*.{js,css,html,map}'] };
const quietly = { logLevel: 'silent', threshold: 0, skipIfLargerOrEqual: false };
const remote = { name: 'shop', filename: 'remote.js', exposes: { './lazy': './src/lazy.ts' } };
const cssLoaders = ['style-loader', 'css-loader'].map((name) => join(TOOLS, 'node_modules', name));

/** `has` names the kinds of reference that the build must have, or the test would prove nothing. */
const BUILDS = [
  {
    name: 'Vite with a generated service worker, SRI and compression',
    bundler: 'vite',
    plugins: () => [
      tools.VitePWA({ workbox: EVERYTHING }),
      tools.sri(),
      tools.compression(quietly),
    ],
    has: ['hashes', 'precached', 'copies'],
  },
  {
    name: 'Vite with its own service worker, and compression of the written files',
    bundler: 'vite',
    plugins: () => [
      tools.VitePWA({
        strategies: 'injectManifest',
        srcDir: 'src',
        injectManifest: EVERYTHING,
      }),
      tools.compressFiles({ threshold: 0, verbose: false, filter: /assets/ }),
    ],
    has: ['precached', 'copies'],
  },
  {
    name: 'Vite with legacy output, and only compressed files',
    bundler: 'vite',
    plugins: () => [
      tools.legacy({ targets: ['chrome 60'], polyfills: false }),
      tools.compression({ ...quietly, algorithms: ['gzip'], deleteOriginalAssets: true }),
    ],
    has: [],
  },
  {
    name: 'Vite with module federation',
    bundler: 'vite',
    plugins: () => [tools.federation({ ...remote, dts: false })],
    has: [],
  },
  {
    name: 'webpack with InjectManifest, SRI, compression and style-loader',
    bundler: 'webpack',
    plugins: () => [
      new tools.HtmlPlugin(),
      new tools.SubresourceIntegrityPlugin(),
      new tools.InjectManifest({ swSrc: './src/sw.js', exclude: [] }),
      new tools.CompressionPlugin({ minRatio: Infinity }),
    ],
    has: ['hashes', 'precached', 'copies'],
    positions: [...APP, 'serviceWorker'].sort(),
  },
  {
    name: 'webpack with GenerateSW and module federation, named before minifying',
    bundler: 'webpack',
    hash: 'chunkhash',
    plugins: () => [
      new tools.GenerateSW({ exclude: [] }),
      new webpack.container.ModuleFederationPlugin(remote),
    ],
    has: ['precached'],
  },
  {
    name: 'Rspack with SRI, compression and style-loader',
    bundler: 'rspack',
    plugins: () => [
      new rspack.HtmlRspackPlugin(),
      new rspack.SubresourceIntegrityPlugin(),
      new tools.CompressionPlugin({ minRatio: Infinity }),
    ],
    has: ['hashes', 'copies'],
  },
];

async function deploy(root: string, { bundler, hash = 'contenthash' }: any, plugins: any[]) {
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  const filename = `[name]-[${hash}:8].js`;
  const output = { path: join(root, 'dist'), filename, crossOriginLoading: 'anonymous' };
  const config =
    bundler === 'vite'
      ? { plugins, build: {} }
      : { plugins, output: { ...output, publicPath: '/' }, experiments: { css: false } };
  const rules = [{ test: /\.css$/, use: cssLoaders, type: 'javascript/auto' }];
  await inFolder(root, () => BUNDLERS[bundler](root, { config, rules, hasPage: true }));
  return readPublished(join(root, 'dist'));
}

test.each(BUILDS.map((build) => [build.name, build] as const))(
  '%s',
  async (_, build) => {
    const root = createProject(FILES);
    onTestFinished(() => rmSync(root, { recursive: true }));
    symlinkSync(join(TOOLS, 'node_modules'), join(root, 'node_modules'), 'junction');
    const firebreak = build.bundler === 'vite' ? forVite : forWebpack;
    const kinds = (files) => Object.keys(files).map((name) => name.replace(HASH, ''));

    const without = await deploy(root, build, build.plugins());
    const references = checkReferences(without);
    expect(Object.keys(references).filter((kind) => references[kind])).toEqual(build.has);
    const earlier = [without];

    for (const place of ['unshift', 'push']) {
      const plugins = build.plugins();
      plugins[place](firebreak());
      const files = await deploy(root, build, plugins);
      expectNoSource(files);
      expect(kinds(files).sort()).toEqual(kinds(without).sort());
      expect(checkReferences(files)).toEqual(references);
      expect(checkPositions(files, root)).toEqual(build.positions ?? APP);
      for (const old of earlier) expectOneContentPerName(old, files, HASH);
      earlier.push(files);
      // The next deploy has the same code with other maps.
      for (const name of ['src/lazy.ts', 'src/worker.js']) {
        writeFiles(root, { [name]: `// Moved down.\n${FILES[name]}` });
      }
    }
  },
  240_000,
);
