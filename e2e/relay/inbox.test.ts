import axe from 'axe-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import {
  cartMap,
  errorEvent,
  feedbackEvent,
  fullErrorEvent,
  recoveryEvent,
  sessionEvent,
  vitalEvent,
} from '../../packages/server/src/fixtures/batches';
import { discard, launchChromium } from '../support/chromium';
import { eventually } from '../support/eventually';
import { mapsFolder, startServe } from './serve';

let browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser.close());

/** Fails the test on any page error, policy violation or request to another origin. */
async function openInbox(url: string) {
  const page = await browser.newPage();
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on(
    'console',
    (message) => /Content Security/.test(message.text()) && problems.push(message.text()),
  );
  page.on('request', (it) => it.url().startsWith(new URL(url).origin) || problems.push(it.url()));
  onTestFinished(async () => {
    await discard(page);
    expect(problems).toEqual([]);
  });
  await page.goto(url);
  return page;
}

const shows = (page, text, selector = 'main') =>
  eventually(async () => expect(await page.locator(selector).textContent()).toContain(text));

async function expectAccessible(page) {
  await page.evaluate(axe.source);
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate('axe.run()');
    expect(violations.map(({ id, nodes }) => `${colorScheme} ${id}: ${nodes[0].html}`)).toEqual([]);
  }
}

it('goes from the empty state through list, detail and releases, live and accessible', async () => {
  const serve = await startServe(['--maps', mapsFolder(cartMap)]);
  const page = await openInbox(serve.url);
  await shows(page, `init({ endpoint: '${serve.url}/events'`);
  await expectAccessible(page);

  const release = '1.4.2';
  const error = fullErrorEvent();
  error.exceptions[0].stack += '\n    at lib (https://app.test/node_modules/lib.js:1:1)';
  await serve.post([
    errorEvent({ level: 'warning', timestamp: Date.now() - 5000 }, 'other'),
    error,
    recoveryEvent(error.id, { release }),
    feedbackEvent({ errorId: error.id }),
    ...['started', 'started', 'started', 'crashed'].map((status, at) =>
      sessionEvent({ release, status, sessionId: `s${at}` }),
    ),
    vitalEvent({ release, value: 3000 }),
  ]);
  await shows(page, '2 errors');
  const cells = await page.locator('tbody tr').first().locator('td').allInnerTexts();
  expect(cells.slice(2, 6)).toEqual(['3', '1', '100%', release]);
  await expectAccessible(page);

  await page.keyboard.press('j');
  await page.keyboard.press('Enter');
  await shows(page, 'return cart.items.length;', '.current >> nth=0');
  for (const text of [
    'Caused by AggregateError',
    'Component path',
    'button#pay',
    'u7@example.com',
    'I pressed Pay',
    'A request got no answer',
    'Some frames are not mapped',
  ]) {
    await shows(page, text);
  }
  expect(await page.getByText('node_modules/lib.js').isVisible()).toBe(false);
  await page.getByText('1 library frame').press('Enter');
  expect(await page.getByText('node_modules/lib.js').isVisible()).toBe(true);
  await expectAccessible(page);
  await shows(await openInbox(page.url()), error.id);

  await page.getByRole('link', { name: 'Releases' }).click();
  await shows(page, '75%');
  await shows(page, '3.00 s fair');
  await expectAccessible(page);
});

it('searches, resolves, and reopens on a regression', async () => {
  const serve = await startServe();
  await serve.post([
    errorEvent({ fingerprint: ['a'] }, 'apple'),
    errorEvent({ fingerprint: ['b'] }, 'pear'),
  ]);
  const page = await openInbox(serve.url);
  await shows(page, '2 errors');
  await page.keyboard.type('/pear');
  await shows(page, '1 error');
  await page.reload();
  await page.click('[data-row]');
  await shows(page, 'Latest event');
  await page.keyboard.press('Escape');
  await page.getByRole('button', { name: 'Resolve TypeError: pear' }).click();
  await shows(page, 'No errors match');
  await serve.post([errorEvent({ fingerprint: ['b'] }, 'pear')]);
  await shows(page, 'Regressed', 'tbody');

  serve.child.kill();
  await shows(page, 'Reconnecting', 'header');
  await shows(page, 'pear', 'tbody');
});

it('stays on the list when a person goes back just as an error opens', async () => {
  const serve = await startServe();
  await serve.post([errorEvent()]);
  const page = await openInbox(serve.url);
  await page.evaluate(`new MutationObserver((_, observer) => {
    const back = document.querySelector('.back');
    if (back) observer.disconnect(), back.click(), (globalThis.wentBack = true);
  }).observe(document.body, { childList: true, subtree: true })`);
  await page.click('[data-row]');
  await eventually(async () => expect(await page.evaluate('globalThis.wentBack')).toBe(true));
  await shows(page, '1 error', '.pager');
  expect(new URL(page.url()).hash).toBe('#/');
});

it('shows markup as text, and fits a phone, behind a token', async () => {
  const token = 'a-token-of-enough-length';
  const serve = await startServe(['--token', token]);
  const text = `<img id="injected" src="x">${'long'.repeat(200)}`;
  const error = errorEvent(
    {
      ...{ release: text, category: text, boundary: text, url: 'javascript:void 0' },
      ...{ user: { id: text }, tags: { [text]: text }, contexts: { [text]: null, list: [text] } },
      breadcrumbs: [
        { timestamp: 1, category: text, data: { status: { toString: 1, valueOf: 1 } } },
      ],
    },
    text,
  );
  await serve.post([error, feedbackEvent({ errorId: error.id, message: text })]);
  const page = await openInbox(`${serve.url}/?token=${token}`);
  await page.setViewportSize({ width: 375, height: 700 });
  expect(page.url()).not.toContain(token);

  for (const [heading, next] of [
    ['1 error', '[data-row]'],
    ['Breadcrumbs', 'text=Releases'],
    ['Crash-free', '.brand'],
  ]) {
    await shows(page, heading);
    await shows(page, '<img id="injected"');
    expect(await page.locator('#injected, a[href^=javascript]').count()).toBe(0);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(375);
    await page.click(next);
  }
});
