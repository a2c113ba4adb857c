import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { copyPackageInto, run } from '../react/install';
import { repoRoot } from '../support/bundle';
import { discard, launchChromium } from '../support/chromium';
import { eventually } from '../support/eventually';
import { listFiles } from './builds';
import { installOnce } from './install-once';
import { startMockSentry, thrownOf, throwSiteOf, type MockSentry } from './mock-sentry';
import { press } from './press';
import { startServer, type Server } from './processes';

const cwd = join(import.meta.dirname, 'react-router-app');
const CLI = 'node_modules/@react-router/dev/bin.js';
const SERVE = 'node_modules/@react-router/serve/bin.js';

let browser: Browser;
let page: Page;
let server: Server;

beforeAll(async () => {
  await installOnce(cwd);
  await copyPackageInto(cwd);
  // The app has an older one, so an install would give Firebreak its own.
  const own = join(cwd, 'node_modules/firebreak/node_modules/lru-cache');
  cpSync(join(repoRoot, 'node_modules/lru-cache'), own, { recursive: true });
  browser = await launchChromium();
});
afterAll(() => browser?.close());
beforeEach(async () => void (page = await browser.newPage()));
afterEach(() => discard(page));

describe.each([
  ['one after the other', ''],
  ["in Vite's builder mode", '1'],
])('built %s', (_, BUILDER) => {
  let sentry: MockSentry;
  let buildOutput: string;

  beforeAll(async () => {
    rmSync(join(cwd, '.firebreak'), { recursive: true, force: true });
    const env = { ...process.env, NODE_ENV: 'production', BUILDER };
    const { stdout, stderr } = await run(process.execPath, [CLI, 'build'], { cwd, env });
    buildOutput = stdout + stderr;
    sentry = await startMockSentry();
    server = await startServer([SERVE, 'build/server/index.js'], cwd, {
      NODE_ENV: 'production',
      FIREBREAK_SENTRY: sentry.dsn,
    });
  });
  afterAll(() => Promise.all([server?.stop(), sentry?.close()]));
  beforeEach(() => sentry.reset());

  /** The events so far. A rejection waits longest of all, so it closes the list. */
  async function received(count: number) {
    await eventually(() => expect(sentry.events().length).toBeGreaterThanOrEqual(count));
    await page.evaluate(`void Promise.reject(new Error('last'))`);
    await eventually(() => expect(thrownOf(sentry.events().at(-1)).value).toBe('last'));
    const events = sentry.events().slice(0, -1);
    expect(events.map((event) => thrownOf(event).value)).toHaveLength(count);
    return events;
  }

  async function expectTwins(throwSite: string) {
    const events = await received(2);
    const [onServer, inBrowser] = ['server', 'browser'].map((side) =>
      events.find(({ tags }) => tags.side === side),
    );
    expect(throwSiteOf(onServer)).toBe(throwSite);
    expect(onServer.tags.twin).toMatch(/\w/);
    expect(inBrowser).toMatchObject({
      user: { id: 'customer-7' },
      tags: { twin: onServer.tags.twin },
    });
  }

  it('warns of nothing, and leaves no map in the output', () => {
    expect(buildOutput).not.toContain('[firebreak]');
    expect(listFiles(join(cwd, 'build')).filter((name) => name.endsWith('.map'))).toEqual([]);
  });

  it('maps a render error in the browser', async () => {
    await page.goto(server.url);
    await press(page, 'Remove');
    expect((await received(1)).map(throwSiteOf)).toEqual(['Home app/routes/home.tsx:10']);
  });

  it("maps a loader's error in a navigation, and keys its twin", async () => {
    await page.goto(server.url);
    await press(page, 'Order 7');
    await expectTwins('loader app/routes/order.tsx:5');
  });

  it("maps a loader's error in the first load, and keys its twin", async () => {
    await page.goto(`${server.url}/orders/8`);
    await expectTwins('loader app/routes/order.tsx:5');
  });

  it("maps an action's error, and keys its twin", async () => {
    await page.goto(server.url);
    await press(page, 'Pay');
    await expectTwins('action app/routes/home.tsx:5');
  });

  it("maps a resource route's error", async () => {
    await page.goto(server.url);
    await fetch(`${server.url}/api/stock`);
    expect((await received(1)).map(throwSiteOf)).toEqual(['loader app/routes/stock.ts:2']);
  });

  it('reports no redirect, 404 or 405', async () => {
    await fetch(`${server.url}/nowhere`);
    await fetch(`${server.url}/api/stock`, { method: 'POST' });
    await page.goto(server.url);
    await press(page, 'Moved');
    await page.getByText('Status 404').waitFor();
    await received(0);
  });
});

describe('`react-router dev`', () => {
  beforeAll(async () => {
    const args = [CLI, 'dev', '--host', '127.0.0.1', '--port', '$PORT'];
    server = await startServer(args, cwd, { NODE_ENV: 'development' });
  });
  afterAll(() => server?.stop());

  it("prints a loader's error once, as source", async () => {
    await page.goto(`${server.url}/orders/9`);
    await eventually(
      () => expect(server.output()).toMatch(/at loader \(app\/routes\/order\.tsx:5:9\)/),
      60_000,
    );
    expect(server.output().match(/> 5 \|.*has no lines/g)).toHaveLength(1);
  });
});
