import type { Browser, Page } from 'puppeteer-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { eventually } from '../support/eventually';
import { blankPlugin, blankSuite } from './blank-suite';
import { launch, open, settle, siteWith } from './harness';

let browser: Browser;
let tab: Page;
beforeAll(async () => {
  browser = await launch();
  tab = await browser.newPage();
});
afterAll(() => browser.close());

blankSuite(() => tab);

it('waits for a blank tab to be shown', async () => {
  const site = await siteWith(blankPlugin);
  const page = await open(browser, site.url);
  await open(browser, 'about:blank');
  await page.waitForFunction('document.hidden', { polling: 100 });
  await page.evaluate(`root.innerHTML = ''`);
  await settle(page, 1500);
  expect(site.events()).toEqual([]);
  await page.bringToFront();
  await eventually(() => expect(site.events()).toHaveLength(1));
});

it('says nothing of a frame that its parent hides', async () => {
  const site = await siteWith(blankPlugin);
  site.files['/parent'] = '<iframe hidden src="/"></iframe>';
  const page = await open(browser, `${site.url}/parent`);
  await settle(page.frames()[1], 1500);
  expect(site.events()).toEqual([]);
});
