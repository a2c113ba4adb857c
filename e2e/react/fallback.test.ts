import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { bundle, repoRoot } from '../support/bundle';
import { launchChromium } from '../support/chromium';
import { htmlPage, startSite, type Site } from '../support/site';
import { violations } from './axe';

const STRICT_CSP = "default-src 'none'; script-src 'self'; require-trusted-types-for 'script'";
let browser: Browser;
let page: Page;
let site: Site;

beforeAll(async () => {
  const script = await bundle(
    readFileSync(new URL('fixtures/gallery.tsx', import.meta.url), 'utf8'),
  );
  site = await startSite({
    files: { '/': htmlPage(), '/app.js': script },
    headers: { 'content-security-policy': STRICT_CSP },
  });
  browser = await launchChromium();
  page = await browser.newPage({ viewport: { width: 1200, height: 420 } });
  await page.addInitScript(
    `blocked = []; addEventListener('securitypolicyviolation', (event) => blocked.push(event.violatedDirective))`,
  );
});
afterAll(() => Promise.all([browser.close(), site.close()]));

describe.each(['light', 'dark'])('on a %s page under a strict CSP', (theme) => {
  it.each(['widgets', 'global'])('%s: styled, fitting and accessible', async (name) => {
    await page.goto(`${site.url}/?page=${name}&theme=${theme}`);
    await page.getByText('Error ID').first().waitFor();
    await page.evaluate(`document.querySelector('summary')?.click()`);
    await page.screenshot({
      path: join(repoRoot, `.tmp/screenshots/fallback-${name}-${theme}.png`),
    });

    const panels = await page
      .getByRole('alert')
      .evaluateAll((all) =>
        all.map((panel) =>
          [
            getComputedStyle(panel).display,
            panel.scrollWidth <= panel.parentElement!.clientWidth,
          ].join(),
        ),
      );
    expect(new Set(panels)).toEqual(new Set(['grid,true']));
    expect(await page.evaluate('blocked')).toEqual([]);
    expect(await page.content()).not.toContain('secret detail');
    expect(await violations(page)).toEqual([]);
  });
});

describe('focus', () => {
  const focused = () =>
    page.evaluate(
      `(({ role, ariaLabel, localName }) => role ?? ariaLabel ?? localName)(document.activeElement)`,
    );

  async function crashWithFocusOn(label?: string) {
    await page.goto(`${site.url}/?page=focus`);
    await page.getByLabel('inside').waitFor();
    if (label) await page.getByLabel(label).focus();
    await page.evaluate('crash()');
    await page.getByRole('alert').waitFor();
  }

  it.each([
    ['outside', 'outside'],
    [undefined, 'body'],
  ])('stays where it was when it was on %s', async (label, expected) => {
    await crashWithFocusOn(label);
    expect(await focused()).toBe(expected);
  });

  it('follows a keyboard user into the fallback and back, leaving no trace', async () => {
    await crashWithFocusOn('inside');
    expect(await focused()).toBe('alert');
    await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    await page.getByLabel('inside').waitFor();
    await page.keyboard.press('Tab');
    expect(await focused()).toBe('inside');
    expect(await page.locator('[tabindex]').count()).toBe(0);
  });

  it('holds the height that it is given', async () => {
    await crashWithFocusOn();
    expect((await page.locator('section').boundingBox())!.height).toBe(180);
  });
});

it('ships only what is imported', async () => {
  const script = await bundle(`export { ErrorBoundary } from 'firebreak/react'`, {
    format: 'esm',
    external: ['react'],
  });
  expect(script).toContain('Try again');
  expect(script).not.toMatch(
    /What were you doing|Report issue|sessionStorage|AbortController|onCaughtError|"details"/,
  );
});
