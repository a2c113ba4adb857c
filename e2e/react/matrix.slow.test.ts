import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe } from 'vitest';
import { launchChromium } from '../support/chromium';
import { caughtSuite } from './caught-suite';
import { installPinned } from './install';
import { routersFolder, type Setup } from './matrix-app';
import { matrixSuite } from './matrix-suite';

let browser: Browser;
beforeAll(async () => {
  await installPinned(routersFolder);
  browser = await launchChromium();
});
afterAll(() => browser?.close());

describe.each<Setup>([
  { react: 16, router: 'react-router-6.26', mode: 'production' },
  { react: 17, router: 'react-router-6.4', mode: 'production' },
  { react: 17, router: 'react-router-6.26', mode: 'development' },
  { react: 18, router: 'react-router-6.26', mode: 'production' },
  { react: 18, router: 'react-router-7.0', mode: 'production' },
  { react: 18, router: 'react-router', mode: 'production' },
  { react: 18, router: 'react-router', mode: 'development' },
  { react: 18, router: 'tanstack-router-1.58', mode: 'production' },
  { react: 18, router: '@tanstack/react-router', mode: 'production' },
  { react: 19, router: 'react-router-6.26', mode: 'production' },
  { react: 19, router: 'react-router-7.0', mode: 'production' },
  { react: 19, router: 'react-router-8', mode: 'production' },
  { react: 19, router: '@tanstack/react-router', mode: 'development' },
])('React $react with $router in $mode', (setup) => matrixSuite(() => browser, setup));

describe.each([16, 17, 18, 19] as const)('caughtErrors on React %d', (react) =>
  caughtSuite(() => browser, react),
);
