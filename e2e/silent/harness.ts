import { setTimeout as sleep } from 'node:timers/promises';
import puppeteer, { type Browser, type Page } from 'puppeteer-core';
import { expect, onTestFinished } from 'vitest';
import { findChromium } from '../../scripts/browsers';
import { bundle } from '../support/bundle';
import { discard } from '../support/chromium';
import { eventually } from '../support/eventually';
import { startSite } from '../support/site';

/** Long enough for a page to find a dead one's record, wait for it to settle, and send it. */
export const CRASH_REPORT_MS = 2500;

const SCRIPT = `
  import * as sdk from 'firebreak';
  import * as lazy from 'firebreak/lazy';
  import * as plugins from 'firebreak/plugins';
  import { createElement } from 'react';
  import { createPortal } from 'react-dom';
  import { createRoot } from 'react-dom/client';

  function block(ms) {
    for (const end = performance.now() + ms; performance.now() < end; );
  }
  const portal = (text) => createRoot(root).render(createPortal(createElement('p', null, text), document.body));
  Object.assign(window, { sdk, lazy, plugins, block, portal });`;

let script: Promise<string> | undefined;

/** A site whose page runs `setUp`, on an origin of its own. /elsewhere has no script. */
export async function siteWith(setUp: string, headers?: Record<string, string>) {
  const head = '<!doctype html><meta charset="utf-8"><title>Test</title>';
  const site = await startSite({
    headers,
    files: {
      '/': `${head}<header>Static</header><div id="root"><button name="go">Go</button></div><script src="/sdk.js"></script><script src="/app.js"></script>`,
      '/sdk.js': await (script ??= bundle(SCRIPT)),
      '/app.js': setUp,
      '/elsewhere': `${head}Elsewhere`,
    },
  });
  onTestFinished(site.close);
  return site;
}

export const initWith = (plugins: string, options = '') =>
  `sdk.init({ endpoint: '/events', release: '1.0', plugins: [${plugins}], ${options} });`;

/** Playwright keeps every page visible and turns the back/forward cache off. Puppeteer does neither. */
export const launch = (...args: string[]): Promise<Browser> =>
  puppeteer.launch({
    executablePath: findChromium(),
    timeout: 120_000,
    args: ['--no-sandbox', '--disable-gpu', '--disable-quic', ...args],
  });

/** Opens a tab in front of the others, or a window beside them. */
export async function open(browser: Browser, url: string, type: 'tab' | 'window' = 'tab') {
  const page = await browser.newPage({ type });
  onTestFinished(() => discard({ close: () => page.close().catch(() => {}) }));
  // Puppeteer raises a crash as an error.
  page.on('error', () => {});
  await page.goto(url);
  return page;
}

export const RECORDS = `Object.keys(localStorage).filter((key) => key.startsWith('firebreak:page:1:'))`;

export const expectRecords = (page: Pick<Page, 'evaluate'>, count: number) =>
  eventually(async () => expect(await page.evaluate(RECORDS)).toHaveLength(count));

export async function crash(page: Page) {
  const crashed = new Promise((resolve) => page.once('error', resolve));
  (await page.createCDPSession()).send('Page.crash').catch(() => {});
  await crashed;
}

/** Stops the browser's renderers for a while, as a sleeping device does. */
export async function suspend(browser: Browser, ms: number) {
  const session = await browser.target().createCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  const renderers = processInfo.filter(({ type }) => type === 'renderer');
  for (const { id } of renderers) process.kill(id, 'SIGSTOP');
  await sleep(ms);
  for (const { id } of renderers) process.kill(id, 'SIGCONT');
}

/** Waits as long as a false alarm would take, and has the page send whatever it has. */
export async function settle(page: { evaluate: (source: string) => Promise<any> }, ms: number) {
  await page.evaluate(
    `new Promise((resolve) => setTimeout(resolve, ${ms})).then(() => sdk.flush())`,
  );
}

/** Has a visible page do now what it does every ten seconds. */
export const POLL_NOW = `document.dispatchEvent(new Event('visibilitychange'))`;
