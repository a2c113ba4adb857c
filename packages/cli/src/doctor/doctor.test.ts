import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { inject } from '@firebreak/bundler';
import { createHandler, toNodeListener } from '@firebreak/server';
import { build } from 'esbuild';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { run } from '.';
import { manifest, writeApp } from '../init/fixtures/app';

afterEach(() => vi.restoreAllMocks());

const MAIN = `import { init } from 'firebreak/lazy';\ninit({ endpoint: '/api/errors' });\n`;
const QUERY = `import { QueryClient } from '@tanstack/react-query';\nglobalThis.cache = new QueryClient();`;

async function builtApp(files = {}, { isStamped = true } = {}) {
  const root = writeApp({
    'package.json': manifest('vite build'),
    'node_modules/firebreak/lazy.js': `export const init = (options) => { globalThis[Symbol.for('firebreak')] = options; };`,
    'src/main.js': MAIN,
    'src/other.js': 'setTimeout(() => alert(1));',
    ...files,
  });
  const entryPoints = ['src/main.js', 'src/other.js'];
  const settings = { bundle: true, minify: true, sourcemap: true, external: ['@tanstack/*'] };
  await build({ ...settings, absWorkingDir: root, entryPoints, outdir: 'dist', format: 'esm' });
  if (isStamped) await inject(join(root, 'dist'), { root });
  return root;
}

async function doctor(root: string, ...args: string[]) {
  const lines: string[] = [];
  vi.spyOn(process, 'cwd').mockReturnValue(root);
  for (const method of ['log', 'error'] as const) {
    vi.spyOn(console, method).mockImplementation((line) => lines.push(line));
  }
  const code = await run(args);
  const failures = lines.filter((line) => line.startsWith('FAIL'));
  for (const failure of failures) expect(failure).toMatch(/\n +Fix: \w/);
  if (code !== 2) expect(code).toBe(failures.length > 0 ? 1 : 0);
  return { code, lines, failures: failures.map((line) => line.split('\n')[0].slice(6)) };
}

const change = (path: string, edit: (text: string) => string) =>
  writeFileSync(path, edit(readFileSync(path, 'utf8')));

const changeMaps = (root: string, edit: (text: string) => string) =>
  readdirSync(join(root, '.firebreak/maps'))
    .filter((name) => name.endsWith('.map'))
    .forEach((name) => change(join(root, '.firebreak/maps', name), edit));

test('a sound build passes, with a line for each check', async () => {
  const copied = { 'public/vendor.js': 'function a() {}', 'dist/vendor.js': 'function a() {}' };
  const root = await builtApp({ ...copied, 'src/unused.js': QUERY, 'dist/world.map': 'tiles' });
  expect((await doctor(root)).lines).toEqual([
    'ok    Chunks are stamped: all 2',
    'ok    Every stamp has a usable map in .firebreak/maps',
    'ok    No source map is public',
    'ok    init is in the build',
    'ok    No library lacks its plugin',
  ]);
});

test('a build without the plugin has no stamps, and public maps', async () => {
  expect((await doctor(await builtApp({}, { isStamped: false }))).failures).toEqual([
    'No chunk is stamped',
    'Source maps would be published, in dist/main.js.map, dist/other.js.map',
  ]);
});

test.each<[string, (root: string) => void]>([
  ['without a stamp: late.js', (root) => writeFileSync(join(root, 'dist/late.js'), '() => {}')],
  [
    'without a stamp: other.js',
    (root) => change(join(root, 'dist/other.js'), (code) => code.replace(/.*/, '')),
  ],
  ['main.js (it is missing)', (root) => rmSync(join(root, '.firebreak'), { recursive: true })],
  ['No usable map', (root) => changeMaps(root, (json) => json.slice(0, 50))],
  ['is not base64', (root) => changeMaps(root, (json) => json.replace('"mappings":"', '$&!'))],
  [
    'has no positions',
    (root) => changeMaps(root, (json) => json.replace(/("mappings":")[^"]*/, '$1')),
  ],
  ['has changed since', (root) => change(join(root, 'dist/other.js'), (code) => `\n\n${code}`)],
  ['published, in dist/a.js.map.gz', (root) => writeFileSync(join(root, 'dist/a.js.map.gz'), '')],
  [
    'published, in dist/a.json',
    (root) => writeFileSync(join(root, 'dist/a.json'), '{"version":3,"mappings":""}'),
  ],
  [
    'published, in dist/a.css',
    (root) =>
      writeFileSync(join(root, 'dist/a.css'), `a{}\n/*# source${'MappingURL'}=data:,e30= */`),
  ],
])('it finds "%s"', async (words, spoil) => {
  const root = await builtApp();
  spoil(root);
  expect((await doctor(root)).failures).toEqual([expect.stringContaining(words)]);
});

test.each([
  ['15.5.0', 0],
  ['16.0.0', 1],
])('on Next.js %s, a chunk that only its name finds a map for gives %d', async (next, code) => {
  const root = await builtApp({ 'package.json': manifest('next build', { next }) });
  change(join(root, 'dist/other.js'), (text) => text.replace(/.*debugId.*/g, ''));
  expect((await doctor(root, 'dist')).code).toBe(code);
});

test('init must be in what was built, and not only in the project', async () => {
  const root = await builtApp({ 'src/main.js': 'setTimeout(() => {});', 'src/monitor.js': MAIN });
  expect((await doctor(root)).lines[3]).toMatch(
    /FAIL +init is not in the build[^]*import the file/,
  );
});

test('a library without its plugin fails, unless the configuration says that is intended', async () => {
  const root = await builtApp({ 'src/other.js': QUERY });
  expect((await doctor(root)).lines[4]).toMatch(
    /^FAIL.*queries[^]*src\/other\.js[^]*tanstackQuery/,
  );
  writeFileSync(
    join(root, 'vite.config.js'),
    'firebreak({ checkSetup: { tanstackQuery: false } })',
  );
  expect((await doctor(root)).code).toBe(0);
});

test.each([
  [['out'], 'There is no folder out'],
  [['--to', 'localhost:4319'], '--to takes a whole http or https URL'],
  [['--ignore', '.js'], 'has no scripts'],
])('%j is refused', async (args, words) => {
  expect(await doctor(await builtApp(), ...args)).toMatchObject({
    code: 2,
    lines: [expect.stringContaining(words)],
  });
});

describe('--to', () => {
  async function listen(listener: RequestListener) {
    const server = createServer(listener).listen(0, '127.0.0.1');
    await once(server, 'listening');
    onTestFinished(() => void server.close().closeAllConnections());
    return `http://127.0.0.1:${server.address().port}`;
  }
  const relay = (options) => listen(toNodeListener(createHandler({ forward() {}, ...options })));
  const ORIGIN = ['--origin', 'https://shop.example/cart'];

  test('our relay says that a marked error was accepted and mapped', async () => {
    const root = await builtApp();
    const forward = vi.fn();
    const maps = join(root, '.firebreak/maps');
    const url = await relay({ forward, maps, origins: ['https://shop.example'] });
    expect((await doctor(root, '--to', url, ...ORIGIN)).lines.slice(5)).toEqual([
      'ok    CORS lets https://shop.example in',
      expect.stringContaining('ok    The test error was accepted'),
      'ok    It was mapped to source',
    ]);
    expect(forward.mock.calls[0][0].events).toMatchObject([
      { level: 'info', tags: { 'firebreak.test': true } },
    ]);
  });

  test("the app's own route needs no CORS, and may lack the maps", async () => {
    const root = await builtApp();
    const url = await relay({ maps: join(root, 'src') });
    const { failures } = await doctor(root, '--to', `${url}/api/errors`);
    expect(failures).toEqual([expect.stringContaining('It was not mapped: no source map')]);
  });

  test('an origin that is not allowed is named', async () => {
    const { failures } = await doctor(await builtApp(), '--to', await relay({}), ...ORIGIN);
    expect(failures).toEqual([
      'CORS keeps https://shop.example out',
      expect.stringContaining('403'),
    ]);
  });

  test.each([
    [204, {}, '', undefined],
    [200, {}, '<!doctype html>', 'not accepted: 200 with HTML'],
    [302, { location: '/sign-in' }, '', 'not accepted: 302'],
    [503, { 'retry-after': '0' }, '\x1b[2J', 'not accepted: 503 \\u001b[2J'],
  ])('another receiver answers %d', async (status, headers, body, words) => {
    const url = await listen((_, response) =>
      response.writeHead(status, { 'access-control-allow-origin': '*', ...headers }).end(body),
    );
    const { failures } = await doctor(await builtApp(), '--to', url);
    expect(failures).toEqual(words ? [expect.stringContaining(words)] : []);
  });

  test('Sentry and a collector get their own formats, the latter after a preflight', async () => {
    const seen: string[] = [];
    const url = await listen(async (request, response) => {
      seen.push(`${request.method} ${request.url} ${await text(request)}`);
      response.writeHead(200, { 'access-control-allow-origin': '*' }).end('{}');
    });
    const root = await builtApp();
    expect((await doctor(root, '--to', `${url.replace('//', '//key@')}/7`)).code).toBe(0);
    expect((await doctor(root, '--to', `${url}/v1/logs`, ...ORIGIN)).failures).toEqual([
      'CORS keeps https://shop.example out',
    ]);
    expect(seen).toEqual([
      expect.stringMatching(/^POST \/api\/7\/envelope[^]*FirebreakTestError/),
      'OPTIONS /v1/logs ',
      expect.stringMatching(/^POST \/v1\/logs {"resourceLogs".*FirebreakTestError/),
    ]);
  });

  test('a receiver that hangs up is a failure, with the reason', async () => {
    const url = await listen((request) => request.destroy());
    const { failures } = await doctor(await builtApp(), '--to', url);
    expect(failures).toEqual([expect.stringMatching(/gave no answer: \w/)]);
  });
});
