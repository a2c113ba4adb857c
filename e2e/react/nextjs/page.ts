import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach } from 'vitest';
import { discard, launchChromium } from '../../support/chromium';

let browser: Browser;
/** A fresh page for each test. */
export let page: Page;

beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser?.close());
beforeEach(async () => void (page = await browser.newPage()));
afterEach(() => discard(page));
