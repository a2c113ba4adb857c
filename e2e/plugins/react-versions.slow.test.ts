import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe } from 'vitest';
import { installPinned } from '../react/install';
import { routersFolder } from '../react/matrix-app';
import { launchChromium } from '../support/chromium';
import { inputsSuite } from './inputs-suite';
import { translationSuite } from './translation-suite';

let browser: Browser;
beforeAll(async () => {
  await installPinned(routersFolder);
  browser = await launchChromium();
});
afterAll(() => browser?.close());

describe.each([17, 18] as const)('React %d', (react) => {
  describe('renderInputs', () => inputsSuite(() => browser, react));
  describe('translatedPages', () => translationSuite(() => browser, react));
});
