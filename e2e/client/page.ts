import type { Browser, BrowserContext } from 'playwright-core';
import { afterAll, beforeAll, test as base } from 'vitest';
import { bundle } from '../support/bundle';
import { discard, launchChromium } from '../support/chromium';
import { htmlPage, startSite, type Site } from '../support/site';

/** The SDK as `window.sdk`, started with the default options unless the path is /manual. */
export const sdkScript = () =>
  bundle(`
    import * as sdk from 'firebreak';
    import * as plugins from 'firebreak/plugins';
    Object.assign(globalThis, { sdk, plugins });
    globalThis.fail = (message) => { throw new Error(message); };
    if (!location.pathname.includes('manual')) sdk.init({ endpoint: '/events' });
  `);

export const sdkFiles = (script: string) => ({
  '/': htmlPage(),
  '/manual': htmlPage(),
  '/app.js': script,
  '/elsewhere': '<!doctype html><title>Elsewhere</title>',
});

export const pause = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

export const messagesAt = (site: Site): string[] =>
  site
    .events()
    .map((event) => event.exceptions[0].message)
    .sort();

/** A `test` that gets a site of its own and a fresh profile in a shared Chromium. */
export function chromiumTest(launch = launchChromium) {
  let browser: Browser;
  let script: string;
  beforeAll(async () => {
    [browser, script] = await Promise.all([launch(), sdkScript()]);
  });
  afterAll(() => browser.close());

  return base.extend<{
    site: Site;
    context: BrowserContext;
    open: (path?: string) => Promise<any>;
  }>({
    // eslint-disable-next-line no-empty-pattern -- Vitest reads a fixture's needs from this pattern
    async site({}, use) {
      const site = await startSite({ files: sdkFiles(script) });
      await use(site);
      await site.close();
    },
    async context({ site }, use) {
      const context = await browser.newContext({ baseURL: site.url });
      await use(context);
      await discard(context);
    },
    open: ({ context }, use) =>
      use(async (path = '/') => {
        const page = await context.newPage();
        await page.goto(path);
        return page;
      }),
  });
}
