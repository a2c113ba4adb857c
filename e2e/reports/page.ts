import type { Browser, BrowserContextOptions } from 'playwright-core';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { titleOf } from '../../packages/report/src';
import { discard, launchChromium } from '../support/chromium';
import { reportsOf, startApi } from './api';

export const headline = (event): string => {
  const { name, message } = titleOf(event);
  return `${name}: ${message}`;
};

/** Gives a function that runs code on a fresh page in Chromium, and resolves with its reports. */
export function chromiumReports() {
  let browser: Browser;
  let api: Awaited<ReturnType<typeof startApi>>;
  beforeAll(async () => {
    [browser, api] = await Promise.all([launchChromium(), startApi()]);
  });
  afterAll(() => browser.close().then(api.close));

  type Setting = BrowserContextOptions & { options?: string; path?: string };
  return async (
    code: string,
    { options, path = '/', ...context }: Setting = {},
  ): Promise<any[]> => {
    const page = await browser.newPage(context);
    onTestFinished(() => discard(page));
    await page.goto(api.url + path);
    // As a script of the page's own, whose errors and rejections the browser does not hide.
    await page.addScriptTag({ content: `self.reports = ${reportsOf(code, options)}` });
    return page.evaluate('reports');
  };
}
