import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { withFirebreak } from './with-firebreak';

const MAP = '{"version":3,"sources":["a.js"],"mappings":"AAAA"}';

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

function project(files: Record<string, string>) {
  const root = mkdtempSync(join(tmpdir(), 'firebreak-next-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  return root;
}

test("keeps the app's own settings, and gives back the kind of value that it got", async () => {
  const own = {
    env: { A: '1' },
    transpilePackages: ['ui'],
    basePath: '/shop',
    trailingSlash: true,
  };
  const expected = {
    basePath: '/shop',
    env: { A: '1', FIREBREAK_BUILT_ENDPOINT: '/shop/api/errors/' },
    transpilePackages: ['ui', 'firebreak'],
  };
  expect(withFirebreak(own)).toMatchObject(expected);
  expect(await withFirebreak(Promise.resolve(own))).toMatchObject(expected);
  expect(await withFirebreak((phase) => ({ ...own, phase }))('build')).toMatchObject({
    ...expected,
    phase: 'build',
  });
});

test("adds a webpack plugin after the app's own, and none under Turbopack", () => {
  const webpack = (config) => ({ ...config, plugins: ['theirs'] });
  const extended: any = withFirebreak({ webpack });
  expect(extended.webpack({}, { isServer: false }).plugins).toEqual([
    'theirs',
    { apply: expect.any(Function) },
  ]);
  expect(extended.webpack({}, { isServer: true }).plugins).toEqual(['theirs']);

  vi.stubEnv('TURBOPACK', 'auto');
  expect(withFirebreak({})).not.toHaveProperty('webpack');
  expect(withFirebreak({ turbopack: { root: '/' } }).turbopack).toEqual({
    debugIds: true,
    root: '/',
  });
  // Next.js must still get to say that this configuration would be ignored.
  expect(withFirebreak({ webpack })).not.toHaveProperty('turbopack');
});

/** What Next.js does after compiling, for a build in `out`. */
const finishBuild = (root: string, config = {}, options = {}) =>
  (withFirebreak(config, options) as any).compiler.runAfterProductionCompile({
    projectDir: root,
    distDir: join(root, 'out'),
  });

test("lists each map of this build where it is read, and then runs the app's own step", async () => {
  const trace = (...files) => JSON.stringify({ files, fileHashes: files.map(() => '0') });
  const scripts = ['static/a.js', 'server/b.js', 'server/edge/c.js', 'server/app/page.js'];
  const root = project({
    ...Object.fromEntries(scripts.map((name) => [`out/${name}`, `go('${name}')`])),
    ...Object.fromEntries(scripts.map((name) => [`out/${name}.map`, MAP])),
    'out/server/middleware-manifest.json': '{"middleware":{"/":{"files":["server/edge/c.js"]}}}',
    'out/server/app/(api)/reports/route.js.nft.json': trace(),
    'out/server/app/page.js.nft.json': trace('../b.js'),
    'out/server/instrumentation.js.nft.json': trace(),
    '.firebreak/maps/11111111-2222-4333-8444-555555555555.map': '{"file":"earlier.js"}',
    '.firebreak/maps/names/b.js/11111111-2222-4333-8444-555555555555': '',
  });
  const own = vi.fn(async () => expect(existsSync(join(root, 'out/static/a.js.map'))).toBe(false));
  const config = { basePath: '/shop', compiler: { runAfterProductionCompile: own } };
  await finishBuild(root, config, { endpoint: '/shop/reports' });
  expect(own).toHaveBeenCalledOnce();
  expect(readFileSync(join(root, 'out/static/a.js'), 'utf8')).toBe("go('static/a.js')");

  function mappedBy(entry: string) {
    const path = join(root, `out/server/${entry}.js.nft.json`);
    const { files, fileHashes } = JSON.parse(readFileSync(path, 'utf8'));
    expect(fileHashes).toHaveLength(files.length);
    return files
      .filter((file) => file.endsWith('.map'))
      .map((file) => JSON.parse(readFileSync(join(path, '..', file), 'utf8')).file);
  }
  expect(mappedBy('app/(api)/reports/route')).toEqual(['a.js', 'c.js']);
  expect(mappedBy('app/page')).toEqual(['page.js', 'b.js']);
  expect(mappedBy('instrumentation')).toEqual([]);
});

test('an app that makes maps itself has them for its own step, and does not publish them', async () => {
  const root = project({
    'out/static/a.js': 'a()',
    'out/static/a.js.map': MAP,
    'out/server/b': '',
  });
  const isPublic = () => existsSync(join(root, 'out/static/a.js.map'));
  const own = vi.fn(isPublic);
  await finishBuild(root, {
    productionBrowserSourceMaps: true,
    compiler: { runAfterProductionCompile: own },
  });
  expect(own).toHaveReturnedWith(true);
  expect(isPublic()).toBe(false);
});

test.each([
  ['15.3.9', true],
  ['9.5.0', true],
  ['15.10.0', false],
])('Next.js %s is refused: %s', (version, isRefused) => {
  const root = project({ 'node_modules/next/package.json': JSON.stringify({ version }) });
  vi.spyOn(process, 'cwd').mockReturnValue(root);
  if (isRefused)
    expect(() => withFirebreak({})).toThrow(
      `needs Next.js 15.4.1 or later, and this is ${version}`,
    );
  else expect(withFirebreak({})).toHaveProperty('compiler');
});

test('a wrong option is named', () => {
  expect(() => withFirebreak({}, { endpoint: 'api' })).toThrow('`endpoint` must be a path');
});
