import { cpSync, existsSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { listFiles } from '../../maps/builds';
import { installOtherPlugins } from '../../maps/install-once';
import { startMockSentry, thrownOf, throwSiteOf, type MockSentry } from '../../maps/mock-sentry';
import { press } from '../../maps/press';
import { startServer, type Server } from '../../maps/processes';
import {
  checkPositions,
  checkReferences,
  expectNoSource,
  PRIVATE,
  readPublished,
} from '../../maps/published';
import { repoRoot } from '../../support/bundle';
import { eventually } from '../../support/eventually';
import { open } from './page';
import { copyExample, nextBuild, nextConfig, QUIET, readExample, throwLine } from './project';

const STANDALONE = { output: 'standalone', experimental: { sri: { algorithm: 'sha256' } } };
const LAZY = Object.fromEntries(
  ['instrumentation-client.ts', 'app/Account.tsx'].map((name) => [
    name,
    readExample(name).replace("'firebreak'", "'firebreak/lazy'"),
  ]),
);
const EARLIER_MAP = '.firebreak/maps/11111111-2222-4333-8444-555555555555.map';
/** Only the engine has the scrubber. */
const ENGINE_MARK = '[redacted]';

/** It precaches maps too, but not the one file that Next.js rewrites. One build needs no cache. */
const WITH_SERWIST = `import serwist from '${pathToFileURL(join(repoRoot, 'e2e/maps/other-plugins/serwist.js'))}';
const withSerwist = serwist({ swSrc: 'app/sw.js', swDest: 'public/sw.js', register: false, exclude: [/^[^/]*$|_ssgManifest/] });
const wrap = (config) => withSerwist({
  ...config,
  experimental: { ...config.experimental, webpackBuildWorker: true, serverMinification: false },
  webpack: (given) => ({ ...given, cache: false }),
});`;

/** Builds are slow, so each of the two also takes one side of every other choice. */
const BUILDS = {
  Turbopack: {
    flags: [],
    middleware: 'proxy.ts',
    changes: { 'next.config.ts': nextConfig(STANDALONE), ...LAZY },
  },
  webpack: {
    flags: ['--webpack'],
    middleware: 'middleware.ts',
    changes: {
      'next.config.ts': null,
      'next.config.mjs': nextConfig(
        { ...STANDALONE, typescript: { ignoreBuildErrors: true } },
        WITH_SERWIST,
      ),
      'app/sw.js': `// ${PRIVATE}\nconsole.log(self.__SW_MANIFEST);\nconsole.log('at:serviceWorker');`,
      ...LAZY,
      'proxy.ts': null,
      'middleware.ts': readExample('proxy.ts'),
    },
  },
};

/** Does what a Dockerfile does: takes the standalone folder away from the project, and adds the static files. */
function deploy(root: string) {
  const folder = mkdtempSync(join(tmpdir(), 'firebreak-standalone-'));
  const app = join(folder, relative(repoRoot, root));
  cpSync(join(root, '.next/standalone'), folder, { recursive: true, verbatimSymlinks: true });
  cpSync(join(root, '.next/static'), join(app, '.next/static'), { recursive: true });
  return { folder, app };
}

describe.each(Object.entries(BUILDS))('a standalone build by %s', (name, build) => {
  let sentry: MockSentry;
  let inbox: Server;
  let server: Server;
  let deployment: ReturnType<typeof deploy>;
  let buildOutput: string;
  let root: string;

  beforeAll(async () => {
    if (name === 'webpack') await installOtherPlugins();
    root = await copyExample(name, { ...build.changes, [EARLIER_MAP]: '{}' });
    buildOutput = await nextBuild(root, ...build.flags);
    deployment = deploy(root);
    // The server must do without the project.
    rmSync(`${root}-moved`, { recursive: true, force: true });
    renameSync(root, `${root}-moved`);
    root += '-moved';

    sentry = await startMockSentry();
    inbox = await startServer(
      [join(repoRoot, 'dist/cli.js'), 'serve', '--port', '$PORT'],
      deployment.app,
    );
    server = await startServer(['server.js'], deployment.app, {
      ...QUIET,
      NODE_ENV: 'production',
      FIREBREAK_SENTRY: sentry.dsn,
      FIREBREAK_FORWARD: `${inbox.url}/events`,
    });
  }, 900_000);
  afterAll(async () => {
    await Promise.all([server?.stop(), inbox?.stop(), sentry?.close()]);
    if (deployment) rmSync(deployment.folder, { recursive: true });
    if (root) rmSync(root, { recursive: true });
  });
  beforeEach(() => sentry.reset());

  const siteIn = (file: string, name: string, source = file) =>
    expect.stringMatching(
      `^${name} (.*/)?${file.replace(/[[\].]/g, '\\$&')}:${throwLine(source)}$`,
    );

  async function received(count: number) {
    await eventually(() =>
      expect(sentry.events().map((event) => thrownOf(event).value)).toHaveLength(count),
    );
    return sentry.events();
  }

  async function twins() {
    const events = await received(2);
    const onServer = events.find(({ tags }) => tags.side === 'server');
    const inBrowser = events.find((event) => event !== onServer);
    expect(onServer.tags.twin).toMatch(/\w/);
    expect(inBrowser.tags.twin).toBe(onServer.tags.twin);
    return { onServer, inBrowser };
  }

  it('says nothing at build time, and publishes no map', () => {
    expect(buildOutput).not.toMatch(/\[firebreak\]|firebreak: |node_modules\/firebreak/);
    const published = join(deployment.app, '.next/static');
    expect(listFiles(published).filter((file) => file.endsWith('.map'))).toEqual([]);
  });

  it("gives a function only this build's maps, and only those that it reads", () => {
    expect(existsSync(join(deployment.app, EARLIER_MAP))).toBe(false);
    const tracedBy = (entry: string) =>
      JSON.parse(readFileSync(join(root, `.next/server/${entry}.js.nft.json`), 'utf8'))
        .files.filter((file) => /\.firebreak\/.*\.map$/.test(file))
        .map((file) => readFileSync(join(root, '.next/server', entry, '..', file), 'utf8'))
        .join();
    const holds = (maps: string) =>
      ['The basket cannot be empty', 'has no lines'].filter((text) => maps.includes(text));
    expect(holds(tracedBy('app/api/errors/route'))).toEqual(['The basket cannot be empty']);
    expect(holds(tracedBy('app/orders/[id]/page'))).toContain('has no lines');
    expect(holds(tracedBy('app/api/stock/route') + tracedBy('instrumentation'))).toEqual([]);
  });

  it.runIf(name === 'webpack')("publishes Serwist's worker without its source, and maps it", () => {
    const files = {
      ...readPublished(join(root, '.next/static')),
      ...readPublished(join(root, 'public')),
    };
    expectNoSource(files);
    const fileOf = (url: string) => decodeURIComponent(url).replace('/_next/static/', '');
    expect(checkReferences(files, fileOf).precached).toBeGreaterThan(10);
    expect(checkPositions(files, root)).toEqual(['serviceWorker']);
  });

  it("keeps the lazy entry's engine out of both routers' first load", async () => {
    const chunks = join(deployment.app, '.next/static');
    const engines = listFiles(chunks).filter((file) =>
      readFileSync(join(chunks, file), 'utf8').includes(ENGINE_MARK),
    );
    expect(engines).not.toEqual([]);
    for (const path of ['/', '/legacy/basket']) {
      const html = await (await fetch(server.url + path)).text();
      // With hashes to check, a page that runs at all proves that the stamp broke none.
      if (path === '/') expect(html).toContain('integrity="sha256-');
      expect(engines.filter((file) => html.includes(file))).toEqual([]);
    }
  });

  it.each([
    ['/', 'basket'],
    ['/page-error', 'error.tsx'],
    ['/legacy/basket', '_error'],
  ])('maps a crash in the browser at %s, caught by %s', async (path, boundary) => {
    const page = await open(server.url + path);
    await press(page, 'Remove the last item');
    const [event] = await received(1);
    expect(thrownOf(event).value).toMatch(/^The basket cannot be empty(\n|$)/);
    expect(throwSiteOf(event)).toEqual(siteIn('app/Basket.tsx', 'Basket'));
    expect(event.tags.boundary).toBe(boundary);
    if (boundary !== 'error.tsx') return;
    await page.getByText(event.event_id).waitFor();
    await page.getByRole('button', { name: 'Try again' }).click();
    await page.getByRole('button', { name: 'Remove the last item' }).waitFor();
  });

  it('reports from global-error.tsx', async () => {
    const page = await open(server.url);
    await press(page, 'Break the layout');
    const [event] = await received(1);
    expect(throwSiteOf(event)).toEqual(siteIn('app/Account.tsx', 'Account'));
    await page.getByText(event.event_id).waitFor();
  });

  it("makes one occurrence of a server component's error and its twin", async () => {
    const page = await open(server.url);
    await press(page, 'Sign in');
    await press(page, 'Order 7');
    const { onServer, inBrowser } = await twins();
    expect(throwSiteOf(onServer)).toEqual(siteIn('app/orders/[id]/page.tsx', 'totalOf'));
    expect(onServer.tags).toMatchObject({ route: '/orders/[id]', method: 'GET' });
    expect(inBrowser.user.id).toBe('customer-7');

    const read = async (path) => (await fetch(`${inbox.url}/api/${path}`)).json();
    await eventually(async () => {
      const { groups } = await read('groups?search=has+no+lines');
      expect(groups).toMatchObject([{ message: 'Order 7 has no lines', count: 1, users: 1 }]);
      expect(JSON.stringify(await read(`group?id=${groups[0].id}`))).toContain('customer-7');
      expect(JSON.stringify(await read('groups'))).not.toContain('React error');
    });

    await page.goto(`${server.url}/orders/9`);
    await received(4);
    await eventually(async () => {
      expect((await read('groups?search=has+no+lines')).groups).toMatchObject([{ count: 2 }]);
    });
  });

  it.each([
    ['in a Suspense boundary', '/server-error', 'app/server-error/page.tsx', 'Invoices'],
    ['in the first load', '/orders/8', 'app/orders/[id]/page.tsx', 'totalOf'],
    ['in the Pages Router', '/legacy/report', 'pages/legacy/report.tsx', 'getServerSideProps'],
  ])('maps a server error %s, and keys its twin', async (_, path, file, name) => {
    await open(server.url + path);
    const { onServer } = await twins();
    expect(throwSiteOf(onServer)).toEqual(siteIn(file, name));
    expect(onServer.request.url).toBe(server.url + path);
  });

  it("maps a server action's error, and keys its twin", async () => {
    const page = await open(`${server.url}/actions`);
    await press(page, 'Pay');
    const { onServer } = await twins();
    expect(throwSiteOf(onServer)).toEqual(siteIn('app/actions/actions.ts', 'pay'));
  });

  it.each([
    ['a route handler', '/api/stock', 'app/api/stock/route.ts', 'GET'],
    ['an edge route', '/api/rates', 'app/api/rates/route.ts', 'GET'],
    ['an API route', '/api/export', 'pages/api/export.ts', 'exportOrders'],
    ['middleware', '/account', build.middleware, 'checkSession'],
  ])("maps an error in %s, without the request's secrets", async (_, path, file, name) => {
    const traceId = '4bf92f3577b34da6a3ce929d0e0e4736';
    const headers = { cookie: 'id=hunter2', traceparent: `00-${traceId}-00f067aa0ba902b7-01` };
    expect((await fetch(`${server.url}${path}?code=hunter2`, { headers })).status).toBe(500);
    const [event] = await received(1);
    expect(throwSiteOf(event)).toEqual(siteIn(file, name, file.replace('middleware', 'proxy')));
    expect(event.contexts.trace.trace_id).toBe(traceId);
    expect(JSON.stringify(event)).not.toContain('hunter2');
  });

  it('never reports control flow', async () => {
    const visits = [
      ['/moved', '', 'A widget in a boundary'],
      ['/missing', '', 'could not be found'],
      ['/nowhere', '', 'could not be found'],
      ['/client-only', '', 'Rendered in the browser'],
      ['/actions', 'Go home', 'A widget in a boundary'],
      ['/actions', 'Open the archive', ''],
    ];
    for (const [path, button, text] of visits) {
      const page = await open(server.url + path);
      if (button) {
        await page.evaluate(`addEventListener('unhandledrejection', () => (self.rejected = true))`);
        await press(page, button);
        await page.waitForFunction('self.rejected');
      }
      if (text) await page.getByText(text).first().waitFor();
      // Rejections wait longest, and keep their order, so all that a page reports comes before this.
      await page.evaluate(`void Promise.reject(new Error('last'))`);
    }
    const values = () => sentry.events().map((event) => thrownOf(event).value);
    const lasts = visits.map(() => 'last');
    await eventually(() => expect(values().filter((value) => value === 'last')).toEqual(lasts));
    expect(values()).toEqual(lasts);
  }, 180_000);
});
