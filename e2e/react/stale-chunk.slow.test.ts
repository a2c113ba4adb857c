import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, expect, it } from 'vitest';
import { discard, launchChromium } from '../support/chromium';
import { eventually } from '../support/eventually';
import { buildReleases, openRelease } from './redeploy';

let browser: Browser;
let page: Page;
let releases: Awaited<ReturnType<typeof buildReleases>>;
let app: Awaited<ReturnType<typeof openRelease>>;

beforeAll(async () => {
  [browser, releases] = await Promise.all([launchChromium(), buildReleases()]);
});
afterAll(() => browser.close());
beforeEach(async () => {
  page = await browser.newPage();
  app = await openRelease(page, releases.v1);
});
afterEach(async () => {
  await discard(page);
  await app.site.close();
});

/** A reload comes right after the report is sent, so one that hasn't come soon after never will. */
async function expectLoads(loads: number) {
  await eventually(() => expect(app.site.events()).not.toEqual([]));
  await page.waitForTimeout(500);
  expect(await app.loads()).toBe(loads);
}

it('reloads once after a deploy, keeps the report through it, and says that it recovered', async () => {
  app.site.fault = (response) => response.writeHead(503).end();
  app.deploy(releases.v2);
  await app.visit('plain');
  await app.shows('plain v2');
  app.site.fault = undefined;

  await eventually(() =>
    expect([app.site.events().length, app.site.events('recovery').length]).toEqual([1, 1]),
  );
  const [error] = app.site.events();
  expect(error).toMatchObject({ category: 'chunk-load', boundary: 'route', count: 1 });
  expect(app.site.events('recovery')).toMatchObject([
    { errorId: error.id, outcome: 'recovered', via: 'reload' },
  ]);
  expect(await app.loads()).toBe(2);
});

it('gives up when the reload did not help', async () => {
  app.deploy(releases.v2, /Plain/);
  await app.visit('plain');
  await eventually(() =>
    expect(app.site.events('recovery')).toMatchObject([{ outcome: 'gave-up', via: 'reload' }]),
  );
  await app.tryAgain();
  await expectLoads(2);
});

it('leaves the reload to the person when it is turned off', async () => {
  app.deploy(releases.v2);
  await app.visit('manual');
  await app.shows('A new version is available.');
  await expectLoads(1);
  await page.getByRole('button', { name: 'Reload' }).click();
  await app.shows('plain v2');
});

async function failOfflineThenTryAgain(name: string) {
  await page.context().setOffline(true);
  await app.visit(name);
  await app.shows('You are offline.');
  await page.context().setOffline(false);
  // A retry that still found no network would end in a reload.
  await eventually(() => page.evaluate(`fetch('/', { cache: 'no-store' }).then(() => {})`));
  await app.tryAgain();
  await app.shows(`${name} v1`);
}

it('does not reload offline, and "Try again" works once the network is back', async () => {
  await failOfflineThenTryAgain('plain');
  await expectLoads(1);
});

it("brings back the chunk's stylesheet too", async () => {
  await failOfflineThenTryAgain('styled');
  expect(await page.evaluate(`getComputedStyle(document.querySelector('p')).fontWeight`)).toBe(
    '900',
  );
  expect(await app.loads()).toBe(1);
});

it('shows the right component when the loader picks a named export', async () => {
  await failOfflineThenTryAgain('named');
  expect(await app.loads()).toBeLessThanOrEqual(2);
});
