import type { Browser, Page } from 'puppeteer-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { eventually } from '../support/eventually';
import type { Site } from '../support/site';
import * as harness from './harness';
import { crash, CRASH_REPORT_MS, expectRecords, initWith, settle, siteWith } from './harness';

const PLUGINS =
  'plugins.releaseHealth(), plugins.tabCrashes(), plugins.freezes({ minDurationMs: 1500 })';

let browser: Browser;
beforeAll(async () => void (browser = await harness.launch('--js-flags=--max-old-space-size=128')));
afterAll(() => browser.close());

const open = (url: string, type?: 'window') => harness.open(browser, url, type);
const crashes = (site: Site) => site.events().filter(({ category }) => category === 'tab-crash');

async function openApp(options = '') {
  const site = await siteWith(initWith(PLUGINS, options));
  const page = await open(site.url);
  await expectRecords(page, 1);
  return { site, page };
}

async function nextVisit(site: Site) {
  const page = await open(`${site.url}/elsewhere`);
  const hasRecords = await page.evaluate(`${harness.RECORDS}.length > 0`);
  await page.goto(site.url);
  // With no record to find, there is no report to wait for.
  await settle(page, hasRecords ? CRASH_REPORT_MS : 0);
  return page;
}

async function reportedByNextVisit(site: Site) {
  const page = await open(site.url);
  await page.evaluate(`sdk.setUser({ id: 'next' }); sdk.setTags({ next: true })`);
  await eventually(() => expect(crashes(site)).toHaveLength(1));
  return crashes(site)[0];
}

describe('a page that died', () => {
  it('is reported once, as it was, and ends its session', async () => {
    const { site, page } = await openApp();
    await page.evaluate(`
      sdk.setUser({ id: 'dead' });
      sdk.setTags({ route: '/orders/:id' });
      history.pushState(null, '', '/orders/7?token=secret');`);
    await page.click('button');
    await settle(page, 0);
    const [started] = site.events('session');
    await crash(page);
    site.files['/app.js'] = site.files['/app.js'].replace('1.0', '2.0');

    const report = await reportedByNextVisit(site);
    expect(report).toMatchObject({
      exceptions: [{ name: 'TabCrash', message: expect.stringContaining('power cut') }],
      sessionId: started.sessionId,
      release: '1.0',
      url: `${site.url}/orders/7?token=`,
      user: { id: 'dead' },
      level: 'fatal',
      pageBroken: true,
      count: 1,
    });
    expect(report.tags).toEqual({ route: '/orders/:id' });
    expect(report.exceptions[0].stack).toBeFalsy();
    expect(report.breadcrumbs.map(({ category }) => category)).toEqual(['navigation', 'click']);
    expect(report.extra).toEqual({ ageMs: expect.any(Number), memory: expect.any(Array) });
    expect(report.extra.memory[0].domNodes).toBeGreaterThan(5);

    await nextVisit(site);
    expect(crashes(site)).toHaveLength(1);
    const updates = site
      .events('session')
      .filter(({ sessionId }) => sessionId === started.sessionId);
    expect(updates.at(-1)).toMatchObject({
      status: 'crashed',
      pageBroken: true,
      previousStatus: updates.at(-2).status,
      startedAt: started.startedAt,
      release: '1.0',
    });
  });

  it('of memory shows its heap growing, and borrows no user from the next visit', async () => {
    const { site, page } = await openApp();
    const samples = `JSON.parse(localStorage[${harness.RECORDS}[0]]).extra.memory.length`;
    await page.evaluate('kept = [], grow = () => kept.push(new Array(5e6).fill(0.5)), grow()');
    const before = (await page.evaluate(samples)) as number;
    await settle(page, 100);
    await page.evaluate(harness.POLL_NOW);
    await eventually(async () => expect(await page.evaluate(samples)).toBeGreaterThan(before));
    const died = new Promise((resolve) => page.once('error', resolve));
    page.evaluate('for (;;) grow()').catch(() => {});
    await died;

    const { extra, user } = await reportedByNextVisit(site);
    expect(extra.memory.at(-1).heapBytes).toBeGreaterThan(extra.memory[0].heapBytes + 20e6);
    expect(extra.memory[0].heapLimitBytes).toBeGreaterThan(100e6);
    expect(user).toBeUndefined();
  });

  it('in an endless loop is not reported while it hangs, and then as frozen', async () => {
    const site = await siteWith(initWith(PLUGINS));
    const watcher = await open(site.url, 'window');
    const page = await open(site.url, 'window');
    await expectRecords(page, 2);
    await settle(page, 1500);
    page.evaluate('for (;;);').catch(() => {});
    await eventually(async () => expect(await watcher.evaluate('caches.keys()')).toHaveLength(1));
    await watcher.reload();
    await settle(watcher, CRASH_REPORT_MS);
    expect(crashes(site)).toEqual([]);

    await page.close();
    await eventually(async () => {
      await watcher.evaluate(harness.POLL_NOW);
      expect(crashes(site)).toMatchObject([{ extra: { frozen: true } }]);
    });
    expect(crashes(site)[0].exceptions[0].message).toContain('froze');
    expect(await watcher.evaluate('caches.keys()')).toEqual([]);
  });

  it.each(['sdk', 'lazy'])('has the user and tags that were set just before: %s', async (entry) => {
    const site = await siteWith(`sdk = ${entry}; ${initWith(PLUGINS)}`);
    const page = await open(site.url);
    await expectRecords(page, 1);
    await page.evaluate(`sdk.setUser({ id: 'late' }); sdk.setTags({ plan: 'pro' })`);
    await crash(page);
    const { sessionId, user, tags } = await reportedByNextVisit(site);
    expect([user, tags]).toEqual([{ id: 'late' }, { plan: 'pro' }]);
    await eventually(() =>
      expect(site.events('session')).toContainEqual(
        expect.objectContaining({ sessionId, status: 'crashed' }),
      ),
    );
  });

  it('passes through beforeSend', async () => {
    const { site, page } = await openApp(
      `beforeSend: (event) => ({ ...event, environment: 'seen' })`,
    );
    await crash(page);
    expect((await reportedByNextVisit(site)).environment).toBe('seen');
  });
});

describe('no crash is reported for', () => {
  const hide = async (site: Site) => expectRecords(await open(`${site.url}/elsewhere`), 0);

  it.each<[string, (page: Page, site: Site) => Promise<unknown>]>([
    ['closing', (page) => page.close()],
    ['reloading', (page) => page.reload()],
    ['leaving', (page, site) => page.goto(`${site.url}/elsewhere`)],
    [
      'leaving for another site',
      (page, site) => page.goto(`${site.url.replace('127.0.0.1', 'localhost')}/elsewhere`),
    ],
    ['a second window', (_, site) => open(site.url, 'window')],
    ['a duplicated tab', (page) => page.evaluate('void open(location.href)')],
    ['close()', (page) => page.evaluate('sdk.close()').then(() => crash(page))],
    ['a hidden tab that is killed', (page, site) => hide(site).then(() => crash(page))],
    [
      'a hidden tab that is frozen',
      async (page, site) => {
        await hide(site);
        await (
          await page.createCDPSession()
        ).send('Page.setWebLifecycleState', { state: 'frozen' });
      },
    ],
    [
      'a tab that is closed over an alert',
      async (page) => {
        const shown = new Promise((resolve) => page.once('dialog', resolve));
        await page.evaluate('void setTimeout(alert)');
        await shown;
        await page.close();
      },
    ],
  ])('%s', async (_, act) => {
    const { site, page } = await openApp();
    await act(page, site);
    await nextVisit(site);
    expect(crashes(site)).toEqual([]);
  });

  it('a damaged record, which is removed', async () => {
    const { site, page } = await openApp();
    await page.evaluate(`localStorage['firebreak:page:1:/events:' + 'a'.repeat(32)] = '{"ofPa'`);
    const next = await nextVisit(site);
    await expectRecords(next, 1);
    expect(site.events().filter(({ category }) => category !== 'freeze')).toEqual([]);
  });
});

it('stands down for a moment after a dismissed dialog, and not after an accepted one', async () => {
  const { page } = await openApp();
  const recordsAfterAsking = () => page.evaluate(`[confirm(), ${harness.RECORDS}.length]`);
  page.once('dialog', (dialog) => dialog.accept());
  expect(await recordsAfterAsking()).toEqual([true, 1]);
  page.once('dialog', (dialog) => dialog.dismiss());
  expect(await recordsAfterAsking()).toEqual([false, 0]);
  await expectRecords(page, 1);
});

it('stores nothing without consent, and erases the record when it is withdrawn', async () => {
  const site = await siteWith(initWith(PLUGINS, 'consent: false'));
  const page = await open(site.url);
  await page.click('button');
  await settle(page, 200);
  expect(await page.evaluate('localStorage.length')).toBe(0);
  await page.evaluate('sdk.setConsent(true)');
  await expectRecords(page, 1);
  await page.evaluate('sdk.setConsent(false)');
  await page.click('button');
  expect(await page.evaluate('localStorage.length')).toBe(0);
});

it('watches on after the person chose not to leave', async () => {
  const { page } = await openApp();
  await page.evaluate(`dispatchEvent(new Event('beforeunload'))`);
  await expectRecords(page, 0);
  await page.click('button');
  expect(
    await page.waitForFunction(`${harness.RECORDS}.length === 1`, { timeout: 8000 }),
  ).toBeTruthy();
});

describe('a page with all three', () => {
  const ALL = initWith(`${PLUGINS}, plugins.blankScreen({ root })`);

  it('comes back from the back/forward cache, and is watched again', async () => {
    const site = await siteWith(
      `${ALL} onpageshow = (event) => (window.restored = event.persisted);`,
    );
    const page = await open(site.url);
    await expectRecords(page, 1);
    await settle(page, 600);
    await page.goto(`${site.url}/elsewhere`);
    await expectRecords(page, 0);
    await page.goBack();
    expect(await page.evaluate('restored')).toBe(true);
    await expectRecords(page, 1);
    await settle(page, 600);
    expect(crashes(site)).toEqual([]);
  });

  it('runs no timer while it is hidden', async () => {
    const track = `timers = new Set();
      for (const kind of ['Interval', 'Timeout']) {
        const [set, clear] = [window['set' + kind], window['clear' + kind]];
        window['set' + kind] = (work, ms) => {
          const id = set(() => (kind === 'Timeout' && timers.delete(id), work()), ms);
          return timers.add(id), id;
        };
        window['clear' + kind] = (id) => (timers.delete(id), clear(id));
      }`;
    const site = await siteWith(track + ALL);
    const page = await open(site.url);
    await page.waitForFunction('timers.size >= 3');
    await open(`${site.url}/elsewhere`);
    // What was queued for delivery goes first.
    await eventually(async () => expect(await page.evaluate('timers.size')).toBe(0));
  });
});
