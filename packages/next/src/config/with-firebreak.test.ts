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
  expect(withFirebreak({ turbopack: { debugIds: true, root: '/' } }).turbopack).toEqual({
    debugIds: false,
    root: '/',
  });
});

test("lists the maps in the server's traces, and then runs the app's own step", async () => {
  const trace = JSON.stringify({ files: ['../chunk.js'], fileHashes: ['0'] });
  const root = project({
    'out/static/a.js': 'a()',
    'out/static/a.js.map': MAP,
    'out/server/b.js': 'b()',
    'out/server/b.js.map': MAP,
    'out/server/app/reports/route.js.nft.json': trace,
    'out/server/app/page.js.nft.json': trace,
  });
  const own = vi.fn(async () => expect(existsSync(join(root, 'out/static/a.js.map'))).toBe(false));
  const config = { basePath: '/shop', compiler: { runAfterProductionCompile: own } };
  const { compiler }: any = withFirebreak(config, { endpoint: '/shop/reports' });
  await compiler.runAfterProductionCompile({ projectDir: root, distDir: join(root, 'out') });
  expect(own).toHaveBeenCalledOnce();

  const folder = join(root, 'out/server/app/reports');
  const { files, fileHashes } = JSON.parse(readFileSync(join(folder, 'route.js.nft.json'), 'utf8'));
  expect(
    files.filter((file) => file.endsWith('.map') && existsSync(join(folder, file))),
  ).toHaveLength(2);
  expect(fileHashes).toHaveLength(files.length);
  expect(readFileSync(join(root, 'out/server/app/page.js.nft.json'), 'utf8')).toBe(trace);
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
