import { cpSync, mkdirSync, mkdtempSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { repoRoot } from '../support/bundle';

const PRODUCTION = { 'process.env.NODE_ENV': '"production"' };

export interface BuildSettings {
  /** For Firebreak's plugin. `false` builds without it, with source maps. */
  options?: any;
  /** Listed after Firebreak's. */
  plugins?: any[];
  /** More configuration for the bundler. */
  config?: any;
  /** More module rules, for webpack and Rspack. */
  rules?: any[];
  /** A plugin writes the page, so none is added. */
  hasPage?: boolean;
}

/** A project folder inside the repository, so that `react` and `firebreak` resolve from it. */
export function createProject(files: Record<string, string> = {}): string {
  mkdirSync(join(repoRoot, '.tmp'), { recursive: true });
  const root = mkdtempSync(join(repoRoot, '.tmp', 'maps-'));
  writeFiles(root, files);
  return root;
}

export function writeFiles(root: string, files: Record<string, string>) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
}

export function copyApp(): string {
  const root = createProject();
  cpSync(join(import.meta.dirname, 'fixtures/app'), root, { recursive: true });
  return root;
}

export const listFiles = (folder: string) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name).slice(folder.length + 1))
    .sort();

function writePage(root: string) {
  mkdirSync(join(root, 'dist'), { recursive: true });
  const main = listFiles(join(root, 'dist')).find((name) => /^main.*\.js$/.test(name));
  const page = `<!doctype html><meta charset="utf-8"><div id="root"></div><script type="module" src="/${main}"></script>`;
  writeFiles(root, { 'dist/index.html': page });
}

/** Rollup and esbuild don't follow `new Worker(…)`, so the worker is an entry with a fixed name. */
const entries = (root: string) =>
  readdirSync(join(root, 'src'))
    .filter((name) => name === 'main.tsx' || name === 'worker.js')
    .map((name) => join(root, 'src', name));

export async function inFolder(folder: string, action: () => Promise<unknown>) {
  const previous = process.cwd();
  process.chdir(folder);
  await action().finally(() => process.chdir(previous));
}

export async function vite(root: string, { options, plugins = [], config }: BuildSettings = {}) {
  const { build } = await import('vite');
  const { firebreak } = await import('firebreak/vite');
  await build({
    root,
    configFile: false,
    logLevel: 'error',
    define: PRODUCTION,
    oxc: { jsx: { development: false } },
    plugins: [options !== false && firebreak(options), plugins],
    build: { sourcemap: options === false },
    ...config,
  });
}

async function rollup(root: string, { options, plugins = [], config }: BuildSettings = {}) {
  const { rollup } = await import('rollup');
  const { firebreak } = await import('firebreak/rollup');
  const { nodeResolve } = await import('@rollup/plugin-node-resolve');
  const { default: commonjs } = await import('@rollup/plugin-commonjs');
  const { default: terser } = await import('@rollup/plugin-terser');
  const { default: esbuild } = await import('rollup-plugin-esbuild');
  await inFolder(root, async () => {
    const bundle = await rollup({
      input: entries(root),
      onwarn: () => {},
      plugins: [
        esbuild({
          include: /\.[jt]sx?$/,
          exclude: [],
          jsx: 'automatic',
          define: PRODUCTION,
          tsconfig: false,
        }),
        nodeResolve({ browser: true, extensions: ['.js', '.ts', '.tsx'] }),
        commonjs(),
        firebreak(options),
        terser({ maxWorkers: 1 }),
        plugins,
      ],
    });
    const entryFileNames = ({ name }) => (name === 'worker' ? 'worker.js' : '[name]-[hash].js');
    await bundle.write({ dir: 'dist', entryFileNames, ...config });
  });
  writePage(root);
}

async function esbuild(root: string, { options, plugins = [], config }: BuildSettings = {}) {
  const { build } = await import('esbuild');
  const { firebreak } = await import('firebreak/esbuild');
  await build({
    absWorkingDir: root,
    entryPoints: entries(root),
    outdir: 'dist',
    bundle: true,
    splitting: true,
    format: 'esm',
    minify: true,
    jsx: 'automatic',
    define: PRODUCTION,
    sourcemap: options === false,
    plugins: [...(options === false ? [] : [firebreak(options)]), ...plugins],
    ...config,
  });
  writePage(root);
}

async function webpackLike(bundler: any, loader: object, root: string, settings: BuildSettings) {
  const { firebreak } = await import('firebreak/webpack');
  const stats = await promisify(bundler)({
    mode: 'production',
    context: root,
    entry: './src/main.tsx',
    output: { path: join(root, 'dist'), filename: '[name]-[contenthash].js', publicPath: '/' },
    resolve: { extensions: ['.tsx', '.ts', '.js'] },
    module: { rules: [{ test: /\.tsx?$/, ...loader }, ...(settings.rules ?? [])] },
    performance: false,
    plugins: [
      settings.options !== false && firebreak(settings.options),
      ...(settings.plugins ?? []),
    ],
    ...settings.config,
  });
  if (stats.hasErrors() || stats.hasWarnings()) throw new Error(stats.toString('errors-warnings'));
  if (!settings.hasPage) writePage(root);
}

async function webpack(root: string, settings: BuildSettings = {}) {
  const loader = join(import.meta.dirname, 'fixtures/tsx-loader.mjs');
  // With webpack 5.114's own minifier React renders nothing, with or without Firebreak.
  const { default: Terser } = await import('minimizer-webpack-plugin');
  const config = {
    optimization: { minimizer: [new Terser({ parallel: false })] },
    ...settings.config,
  };
  await webpackLike((await import('webpack')).default, { loader }, root, { ...settings, config });
}

async function rspack(root: string, settings: BuildSettings = {}) {
  const jsc = {
    target: 'es2022',
    parser: { syntax: 'typescript', tsx: true },
    transform: { react: { runtime: 'automatic' } },
  };
  const loader = { loader: 'builtin:swc-loader', options: { jsc } };
  await webpackLike((await import('@rspack/core')).rspack, loader, root, settings);
}

export const BUNDLERS = { vite, rollup, webpack, rspack, esbuild };
