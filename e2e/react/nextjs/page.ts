import type { Browser, Page } from 'playwright-core';
import { afterAll, onTestFinished } from 'vitest';
import { discard, launchChromium } from '../../support/chromium';

let launching: Promise<Browser> | undefined;
afterAll(async () => (await launching)?.close());

/** A fresh page, which lasts as long as the test. */
export async function open(url: string): Promise<Page> {
  const page = await (await (launching ??= launchChromium())).newPage();
  onTestFinished(() => discard(page));
  await page.goto(url);
  return page;
}
