import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { titleOf } from '../../packages/report/src';
import { discard, launchChromium } from '../support/chromium';
import { reportsOf, startApi } from './api';

type Api = { url: string; close: () => void };

export const headline = (event): string => {
  const { name, message } = titleOf(event);
  return `${name}: ${message}`;
};

/** Gives a function that runs code on a fresh page in Chromium, and resolves with its reports. */
export function chromiumReports(start: () => Promise<Api> = startApi) {
  let browser: Browser;
  let api: Api;
  let sharedPage: Page;
  beforeAll(async () => {
    [browser, api] = await Promise.all([launchChromium(), start()]);
    sharedPage = await browser.newPage();
  });
  afterAll(() => browser.close().then(api.close));

  type Setting = BrowserContextOptions & { options?: string; path?: string };
  return async (
    code: string,
    { options, path = '/', ...context }: Setting = {},
  ): Promise<any[]> => {
    // A new profile costs more than most tests, so only one with settings of its own gets one.
    const isOwn = Object.keys(context).length > 0;
    const page = isOwn ? await browser.newPage(context) : sharedPage;
    if (isOwn) onTestFinished(() => discard(page));
    await page.goto(api.url + path);
    // As a script of the page's own, whose errors and rejections the browser does not hide.
    await page.addScriptTag({ content: `self.reports = ${reportsOf(code, options)}` });
    return page.evaluate('reports');
  };
}
