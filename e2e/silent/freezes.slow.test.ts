import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser, Dialog, Page } from 'puppeteer-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { eventually } from '../support/eventually';
import { initWith, launch, open, settle, siteWith, suspend } from './harness';

const MIN_MS = 1500;
const LONG_MS = 2000;
const VERDICT_MS = 900;
const HANDLER = `document.querySelector('button').onclick = function plan() { block(${LONG_MS}); };`;

let browser: Browser;
beforeAll(async () => void (browser = await launch()));
afterAll(() => browser.close());

async function openApp({ before = '', headers = {}, options = '' } = {}) {
  const plugin = `plugins.freezes({ minDurationMs: ${MIN_MS}, ${options} })`;
  const site = await siteWith(`${before}${initWith(plugin)}\n// é\n${HANDLER}`, headers);
  const page = await open(browser, site.url);
  await settle(page, 700);
  return { site, page };
}

describe('a freeze', () => {
  it.each([
    ['by default', {}],
    ['without a worker', { options: 'worker: false' }],
    ['under a strict CSP', { headers: { 'content-security-policy': `default-src 'self'` } }],
    [
      'under Trusted Types',
      { headers: { 'content-security-policy': `require-trusted-types-for 'script'` } },
    ],
  ])('is reported once, with its script and the click, %s', async (_, settings) => {
    const { site, page } = await openApp(settings);
    await page.click('button');
    await eventually(() => expect(site.events()).not.toEqual([]));
    await settle(page, VERDICT_MS);

    const url = `${site.url}/app.js`;
    expect(site.events()).toMatchObject([
      {
        category: 'freeze',
        count: 1,
        extra: {
          interaction: expect.stringContaining('go'),
          script: { url, function: 'plan', invoker: 'BUTTON.onclick' },
        },
      },
    ]);
    const [{ extra, exceptions }] = site.events();
    expect(extra.durationMs).toBeGreaterThan(LONG_MS - 60);
    expect(site.files['/app.js'].slice(extra.script.charPosition)).toMatch(
      /^(function plan)?\(\) \{ block/,
    );
    expect(exceptions[0].stack).toBe(`    at ${url}:1:${extra.script.charPosition + 1}`);
  });

  it('is reported each time', async () => {
    const { site, page } = await openApp();
    const total = () => site.events().reduce((sum, { count }) => sum + count, 0);
    for (const times of [1, 2]) {
      await page.click('button');
      await eventually(() => expect(total()).toBe(times));
    }
  });

  it('is reported when the person gave up and went to another tab', async () => {
    const { site, page } = await openApp();
    const other = await open(browser, `${site.url}/elsewhere`);
    await page.bringToFront();
    await settle(page, 700);
    await page.evaluate(`void setTimeout(() => block(3000))`);
    await sleep(2200);
    await other.bringToFront();
    await eventually(() => expect(site.events()).toMatchObject([{ category: 'freeze' }]));
  });
});

describe('no freeze is reported for', () => {
  const answerSlowly = (source: string) => async (page: Page) => {
    page.once('dialog', (dialog) => setTimeout(() => dialog.accept(), LONG_MS));
    await page.evaluate(`new Promise((resolve) => setTimeout(() => resolve(${source})))`);
  };

  it.each<[string, (page: Page) => Promise<unknown>]>([
    ['a shorter block', (page) => page.evaluate(`block(${MIN_MS / 3})`)],
    ['alert', answerSlowly('alert()')],
    ['confirm', answerSlowly('confirm()')],
    ['prompt', answerSlowly('prompt()')],
    [
      'printing',
      // A headless browser has no print dialog, so this blocks in its place.
      (page) => page.evaluate(`dispatchEvent(new Event('beforeprint')), block(${LONG_MS})`),
    ],
    [
      'the question before leaving',
      async (page) => {
        await page.evaluate('onbeforeunload = (event) => event.preventDefault(), 0');
        await page.click('header');
        const asked = new Promise<Dialog>((resolve) => page.once('dialog', resolve));
        page.evaluate('location.reload()').catch(() => {});
        const dialog = await asked;
        await sleep(LONG_MS);
        await dialog.dismiss();
        await page.evaluate('onbeforeunload = null');
      },
    ],
    ['a sleeping device', () => suspend(browser, LONG_MS)],
    [
      'a device that falls asleep in the middle of a task',
      async (page) => {
        await page.evaluate('void setTimeout(() => block(500))');
        await sleep(100);
        await suspend(browser, 2 * LONG_MS);
      },
    ],
    [
      'a changed clock',
      (page) => page.evaluate('now = Date.now, Date.now = () => now() + 36e5, 0'),
    ],
    [
      'a hidden tab',
      async (page) => {
        await open(browser, 'about:blank');
        await page.waitForFunction('document.hidden', { polling: 100 });
        await page.evaluate(`block(${LONG_MS})`);
        await page.bringToFront();
      },
    ],
  ])('%s', async (_, act) => {
    const { site, page } = await openApp();
    await act(page);
    await settle(page, VERDICT_MS);
    expect(site.events()).toEqual([]);
  });
});

it('passes on what a dialog answers, and puts everything back on close', async () => {
  const { page } = await openApp({ before: 'originals = [alert, confirm, prompt, print];' });
  page.once('dialog', (dialog) => dialog.accept(`${dialog.message()}!`));
  expect(await page.evaluate(`prompt('name')`)).toBe('name!');
  await page.evaluate('sdk.close()');
  expect(
    await page.evaluate('[alert, confirm, prompt, print].every((f, at) => f === originals[at])'),
  ).toBe(true);
  await eventually(() => expect(page.workers()).toEqual([]));
});
