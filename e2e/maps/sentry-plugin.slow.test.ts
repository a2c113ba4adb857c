import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { run } from '../react/install';
import { repoRoot } from '../support/bundle';
import { discard, launchChromium } from '../support/chromium';
import { eventually } from '../support/eventually';
import { startSite } from '../support/site';
import { BUNDLERS, createProject, inFolder, listFiles } from './builds';
import { installOnce } from './install-once';
import { startMockSentry, thrownOf, type MockSentry } from './mock-sentry';

const TOOLS = join(import.meta.dirname, 'sentry-tools');
const ACCOUNT = { org: 'acme', project: 'shop', authToken: 'not-a-token' };

let tools: any;
let browser: Browser;
let sentry: MockSentry;
/** The source maps that Sentry has been sent, by debug ID. */
const uploaded = new Map<string, string>();
const chunks = new Map<string, Buffer>();

/** The three routes of an upload: its settings, its chunks, and the order to put them together. */
async function answerUpload({ method, path, body, type }) {
  if (path.endsWith('/chunk-upload/') && method === 'GET') {
    const sizes = { chunkSize: 2 ** 23, maxFileSize: 2 ** 30, maxRequestSize: 2 ** 25 };
    const accept = ['release_files', 'artifact_bundles', 'artifact_bundles_v2'];
    const more = { chunksPerRequest: 64, concurrency: 1, hashAlgorithm: 'sha1', compression: [] };
    return { url: sentry.url + path, accept, ...sizes, ...more };
  }
  if (path.endsWith('/chunk-upload/')) {
    const form = await new Response(body, { headers: { 'content-type': type } }).formData();
    for (const file of form.values() as Iterable<File>) {
      chunks.set(file.name, Buffer.from(await file.arrayBuffer()));
    }
    return {};
  }
  if (!path.endsWith('/assemble/')) return undefined;
  const wanted: string[] = JSON.parse(body).chunks;
  const missingChunks = wanted.filter((hash) => !chunks.has(hash));
  if (missingChunks.length > 0) return { state: 'not_found', missingChunks };
  const files = tools.unzipSync(Buffer.concat(wanted.map((hash) => chunks.get(hash)!)));
  const read = (name) => Buffer.from(files[name]).toString();
  for (const [name, { type, headers }] of Object.entries<any>(
    JSON.parse(read('manifest.json')).files,
  )) {
    if (type === 'source_map') uploaded.set(headers?.['debug-id'], read(name));
  }
  return { state: 'ok', missingChunks };
}

beforeAll(async () => {
  await installOnce(TOOLS);
  sentry = await startMockSentry(answerUpload);
  const settings = {
    SENTRY_URL: sentry.url,
    SENTRY_CONFIG_DIR: join(repoRoot, '.tmp/sentry-config'),
    SENTRY_CLI_NO_TELEMETRY: '1',
    SENTRY_CLI_NO_UPDATE_CHECK: '1',
    SENTRY_DISABLE_UPDATE_CHECK: 'true',
    DO_NOT_TRACK: '1',
  };
  for (const [name, value] of Object.entries(settings)) vi.stubEnv(name, value);
  tools = await import('./sentry-tools/tools');
  browser = await launchChromium();
});
afterAll(() => Promise.all([browser?.close(), sentry?.close()]));
beforeEach(() => {
  sentry.reset();
  uploaded.clear();
  chunks.clear();
});

function project() {
  const root = createProject({
    'package.json': '{}',
    'index.html': '<!doctype html><script type="module" src="/src/main.tsx"></script>',
    'src/main.tsx': `import { init } from 'firebreak';
import { sentryTransport } from 'firebreak/sentry';
import { checkOut } from './basket';
init({ transport: sentryTransport({ dsn: '${sentry.dsn}' }) });
setTimeout(checkOut, 0, 0);`,
    'src/basket.ts': `// The basket.
export function checkOut(items: number) {
  if (items < 1) {
    throw new RangeError('The basket is empty');
  }
}`,
  });
  onTestFinished(() => rmSync(root, { recursive: true }));
  return root;
}

const sentryPlugin = (name: string) =>
  tools[name]({
    ...ACCOUNT,
    url: sentry.url,
    telemetry: false,
    silent: true,
    release: { name: 'shop@1', create: false, finalize: false, setCommits: false },
    errorHandler: (error) => expect.unreachable(error.stack),
  });

const node = (cwd: string, script: string, ...args: string[]) =>
  run(process.execPath, [script, ...args], { cwd });
const sentryCli = (root: string, ...args: string[]) =>
  node(root, join(TOOLS, 'node_modules/@sentry/cli/bin/sentry-cli'), 'sourcemaps', ...args);
const upload = (root: string) =>
  sentryCli(
    root,
    'upload',
    '-o',
    ACCOUNT.org,
    '-p',
    ACCOUNT.project,
    '--auth-token',
    ACCOUNT.authToken,
    'dist',
  );
const inject = (root: string) => node(root, join(repoRoot, 'dist/cli.js'), 'inject', 'dist');

/** Crashes the built page, and maps its report as Sentry would. Returns the chunk's debug ID. */
async function expectSentryToMap(root: string): Promise<string> {
  const site = await startSite({ folder: join(root, 'dist') });
  const page = await browser.newPage();
  onTestFinished(() => discard(page).then(site.close));
  await page.goto(site.url);
  await eventually(() => expect(sentry.events()).toHaveLength(1));

  const [event] = sentry.events();
  const { abs_path, lineno, colno } = thrownOf(event).stacktrace.frames.at(-1);
  const { debug_id } = event.debug_meta.images.find(({ code_file }) => code_file === abs_path);
  expect([...uploaded.keys()]).toContain(debug_id);
  const stored = join(root, `.firebreak/maps/${debug_id}.map`);
  for (const map of [
    uploaded.get(debug_id)!,
    ...(existsSync(stored) ? [readFileSync(stored, 'utf8')] : []),
  ]) {
    expect(
      originalPositionFor(new TraceMap(map), { line: lineno, column: colno - 1 }),
    ).toMatchObject({
      source: expect.stringMatching(/src\/basket\.ts$/),
      line: 4,
    });
  }
  return debug_id;
}

async function expectBothToMap(root: string) {
  const debugId = await expectSentryToMap(root);
  expect(listFiles(join(root, '.firebreak/maps'))).toContain(`${debugId}.map`);
  expect(listFiles(join(root, 'dist')).filter((name) => name.endsWith('.map'))).toEqual([]);
}

test("with Sentry's Vite plugin alone, and after `firebreak inject` as well", async () => {
  const root = project();
  await BUNDLERS.vite(root, { options: false, plugins: [sentryPlugin('vite')] });
  await expectSentryToMap(root);

  sentry.reset();
  await inject(root);
  await expectBothToMap(root);
});

test.each(['vite', 'rollup', 'webpack', 'esbuild'])('with both plugins in %s', async (name) => {
  const root = project();
  const config = name === 'esbuild' ? { splitting: false } : undefined;
  await inFolder(root, () => BUNDLERS[name](root, { plugins: [sentryPlugin(name)], config }));
  await expectBothToMap(root);
});

test("with both Vite plugins, Sentry's listed first", async () => {
  const { firebreak } = await import('firebreak/vite');
  const root = project();
  await BUNDLERS.vite(root, { config: { plugins: [sentryPlugin('vite'), firebreak()] } });
  await expectBothToMap(root);
});

test("with our plugin's stamp and `sentry-cli sourcemaps upload`", async () => {
  const root = project();
  await BUNDLERS.vite(root, { options: { keepMaps: true } });
  await upload(root);
  await inject(root);
  await expectBothToMap(root);
});

test("with sentry-cli's own stamp, and after `firebreak inject` as well", async () => {
  const root = project();
  await BUNDLERS.vite(root, { options: false });
  await sentryCli(root, 'inject', 'dist');
  await upload(root);
  await expectSentryToMap(root);

  sentry.reset();
  await inject(root);
  await expectBothToMap(root);
});
