import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe } from 'vitest';
import { launchChromium } from '../support/chromium';
import { matrixSuite } from './matrix-suite';

let browser: Browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser.close());

// The other versions are in matrix.slow.test.ts.
describe.each(['react-router', '@tanstack/react-router'])('React 19 with %s', (router) => {
  matrixSuite(() => browser, { react: 19, router });
});
