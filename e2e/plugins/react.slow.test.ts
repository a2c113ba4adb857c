import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe } from 'vitest';
import { launchChromium } from '../support/chromium';
import { inputsSuite } from './inputs-suite';
import { translationSuite } from './translation-suite';

let browser: Browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser.close());

describe('renderInputs', () => inputsSuite(() => browser, 19));
describe('translatedPages', () => translationSuite(() => browser, 19));
