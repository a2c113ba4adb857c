import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { preview, type PreviewServer } from 'vite';
import { afterAll, afterEach, beforeAll, beforeEach, expect, it, vi } from 'vitest';
import { repoRoot } from '../support/bundle';
import { discard, launchChromium } from '../support/chromium';
import { eventually } from '../support/eventually';
import { startSite, type Site } from '../support/site';
import { violations } from './axe';
import { run } from './install';

const root = join(repoRoot, 'examples/dashboard');
let outDir: string;
let receiver: Site;
let server: PreviewServer;
let browser: Browser;
let page: Page;

beforeAll(async () => {
  outDir = await mkdtemp(join(tmpdir(), 'firebreak-dashboard-'));
  receiver = await startSite({});
  vi.stubEnv('FIREBREAK_RECEIVER', receiver.url);
  const vite = join(repoRoot, 'node_modules/vite/bin/vite.js');
  await run(process.execPath, [vite, 'build', '--outDir', outDir], {
    cwd: root,
    env: { ...process.env, NODE_ENV: 'production' },
  });
  server = await preview({ root, build: { outDir }, preview: { host: '127.0.0.1', port: 0 } });
  browser = await launchChromium();
});
afterAll(async () => {
  await browser.close();
  await Promise.all([server.close(), receiver.close(), rm(outDir, { recursive: true })]);
});
beforeEach(async () => {
  page = await browser.newPage();
  await page.goto(server.resolvedUrls!.local[0]);
});
afterEach(() => discard(page));

const press = (name: string) => page.getByRole('button', { name }).click();
const card = (name: string) => page.getByRole('region', { name });

it('contains and reports each kind of failure', async () => {
  for (const name of [
    'Crash on render',
    'Crash in an effect',
    'Fail a fetch',
    'Corrupt a row',
    'Throw in a handler',
    'Throw in a timer',
    'Reject a promise',
  ]) {
    await press(name);
  }
  await card('Latest orders').getByRole('alert').waitFor();
  expect(await card('Prices').innerText()).toContain('Nyeri');
  expect(await violations(page)).toEqual([]);

  await card('Revenue this week').getByRole('button', { name: 'Try again' }).click();
  await page.getByText('$20,680').waitFor();
  await press('Crash this page');
  await press('Crash the whole app');
  await page.getByRole('button', { name: 'Reload' }).waitFor();

  await eventually(() =>
    expect(
      receiver
        .events()
        .map(({ boundary, source }) => boundary ?? source)
        .sort(),
    ).toEqual([
      'app',
      'onerror',
      'onerror',
      'orders',
      'price-row',
      'revenue',
      'roaster',
      'route',
      'unhandledrejection',
    ]),
  );
});

it('shows each way to recover', async () => {
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.getByRole('link', { name: 'Recovery' }).click();
  await press('Start outage');
  await press('Try again');
  await press('Try again');
  await card('Circuit breaker').getByText('temporarily unavailable').waitFor();
  await press('End outage');

  await press('Make it flaky');
  await card('Automatic retry').getByRole('alert').waitFor();
  await press('Crash in Arabic');
  await page.locator('[role=alert][dir=rtl]').waitFor();
  await press('Crash and ask');
  expect(await violations(page)).toEqual([]);
  await page.getByLabel('What were you doing?').fill('Paying');
  await press('Send');
  await page.getByText('Shipping is up').waitFor();
  await page.getByText('Payments is up').waitFor();

  await Promise.all([page.waitForEvent('load'), press('Remove the chunk')]);
  await page.getByText('The forecast is up').waitFor();
  await eventually(() => expect(receiver.events('feedback')).not.toEqual([]));
  const checkout = receiver.events().find(({ boundary }) => boundary === 'checkout');
  expect(receiver.events('feedback')).toMatchObject([{ errorId: checkout.id, message: 'Paying' }]);
});
