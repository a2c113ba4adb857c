import type { Browser, BrowserContext, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, expect, it } from 'vitest';
import { discard, launchChromium } from '../support/chromium';
import { eventually } from '../support/eventually';
import { violations } from './axe';
import { serveExample, watchEvents } from './example';

/** Presses the example's buttons. Each failure must arrive once, and be printed as source. */
export function dashboardSuite(mode: 'preview' | 'dev') {
  let example: Awaited<ReturnType<typeof serveExample>>;
  let browser: Browser;
  let context: BrowserContext;
  let page: Page;
  let events: ReturnType<typeof watchEvents>;

  beforeAll(async () => {
    [example, browser] = await Promise.all([serveExample(mode), launchChromium()]);
  });
  afterAll(async () => {
    await browser.close();
    await example.close();
  });
  beforeEach(async () => {
    context = await browser.newContext();
    events = watchEvents(context);
    example.printed.length = 0;
    page = await context.newPage();
    await page.goto(example.url);
  });
  afterEach(() => discard(context));

  const press = (name: string) => page.getByRole('button', { name }).click();
  const follow = (name: string) => page.getByRole('link', { name }).click();
  const card = (name: string) => page.getByRole('region', { name });
  const expectPrinted = (...places: (string | RegExp)[]) =>
    eventually(() => places.forEach((place) => expect(example.printed.join('\n')).toMatch(place)));

  /** A loaded machine can really freeze the page, or be slow to fill it. */
  const thrown = () => events().filter(({ category }) => !/freeze|blank/.test(category));

  async function expectReports(describe: (event: any) => string, expected: string[]) {
    const check = () => expect(thrown().map(describe).sort()).toEqual([...expected].sort());
    await eventually(check);
    // Longer than a report is held.
    await page.waitForTimeout(1500);
    check();
    expect(thrown().map(({ count }) => count)).toEqual(expected.map(() => 1));
  }

  it('contains and reports each kind of throw', async () => {
    await card('Latest orders').getByText('Huila').waitFor();
    for (const name of [
      'Crash on render',
      'Crash in an effect',
      'Fail a fetch',
      'Corrupt a row',
      'Throw in a handler',
      'Throw in a timer',
      'Reject a promise',
    ]) {
      await press(name);
    }
    await card('Latest orders').getByRole('alert').waitFor();
    expect(await card('Prices').innerText()).toContain('Nyeri');
    expect(await violations(page)).toEqual([]);

    await card('Revenue this week').getByRole('button', { name: 'Try again' }).click();
    await page.getByText('$20,680').waitFor();
    await press('Crash this page');
    await press('Crash the whole app');
    await page.getByRole('button', { name: 'Reload' }).waitFor();

    await expectReports(
      ({ boundary, source, pageBroken }) => boundary ?? (pageBroken ? 'page' : source),
      'orders price-row revenue roaster onerror onerror unhandledrejection page page'.split(' '),
    );
    await expectPrinted(
      'src/widgets/RevenueChart.tsx:4:',
      'src/widgets/FaultPanel.tsx:6:',
      'src/pages/Overview.tsx:15:',
      'src/Layout.tsx:7:',
    );
  });

  it('reports each failed request once, with its route, and no answer or retry', async () => {
    await follow('Orders');
    await press('List deliveries');
    await press('Count the stock');
    await press('Export the orders');
    await page.getByText('7 deliveries today').waitFor();
    await page.getByText('The stock could not be counted').waitFor();
    expect(await violations(page)).toEqual([]);

    await follow('An address that redirects');
    for (const [link, text] of [
      ['An order that doesn’t exist', 'Not found'],
      ['House blend', 'Something went wrong'],
      ['Nyeri', 'Something went wrong'],
    ]) {
      await follow(link);
      await page.getByText(text).waitFor();
      await follow('Orders');
    }
    await follow('Huila');
    await press('Mark as shipped');
    await page.getByText('could not be shipped').waitFor();
    await press('Cancel the order');

    await expectReports(
      ({ exceptions: [{ name, message }], tags, pageBroken }) =>
        [/Zod/.test(name) ? 'zod' : /\d{3}/.exec(message), tags.route, tags.query ?? tags.mutation]
          .concat(pageBroken && 'broken')
          .filter(Boolean)
          .join(' '),
      [
        '503 /orders stock',
        '502 /orders',
        '500 /orders/:id order broken',
        'zod /orders/:id order broken',
        '500 /orders/:id ship-order',
        '403 /orders/:id broken',
      ],
    );
    for (const { tags, url } of thrown()) {
      expect(new URL(url).pathname.replace(/\d+/, ':id')).toBe(tags.route);
    }
    await expectPrinted('src/api/orders.ts:', 'src/widgets/Warehouse.tsx:');
    expect(events('session').at(-1)).toMatchObject({ status: 'crashed', pageBroken: true });
  });

  it('shows each way to recover', async () => {
    await page.emulateMedia({ colorScheme: 'dark' });
    await follow('Recovery');
    await press('Start outage');
    await press('Try again');
    await press('Try again');
    await card('Circuit breaker').getByText('temporarily unavailable').waitFor();
    await press('End outage');

    await press('Make it flaky');
    await card('Automatic retry').getByRole('alert').waitFor();
    await press('Crash in Arabic');
    await page.locator('[role=alert][dir=rtl]').waitFor();
    await press('Crash and ask');
    expect(await violations(page)).toEqual([]);
    await page.getByLabel('What were you doing?').fill('Paying');
    await press('Send');
    await page.getByText('Shipping is up').waitFor();
    await page.getByText('Payments is up').waitFor();

    await Promise.all([page.waitForEvent('load'), press('Remove the chunk')]);
    await page.getByText('The forecast is up').waitFor();
    await eventually(() => expect(events('feedback')).not.toEqual([]));
    const checkout = events().find(({ boundary }) => boundary === 'checkout');
    expect(events('feedback')).toMatchObject([{ errorId: checkout.id, message: 'Paying' }]);
  });

  it('reloads onto a route whose chunk is gone', async () => {
    await follow('Recovery');
    await press('Open the reports');
    await page.getByRole('heading', { name: 'Reports' }).waitFor();
    await expectReports(
      ({ category, tags }) => `${category} ${tags.route}`,
      ['chunk-load /reports'],
    );
  });

  it('reports a freeze as source, a blank screen, and a tab that hung until it was killed', async () => {
    const reported = (kind: string) =>
      eventually(
        () =>
          events().findLast((event) => event.category === kind && event.tags.route === '/silent')
            .extra,
      );
    await follow('Silent failures');
    await press('Freeze for 6 s');
    expect((await reported('freeze')).durationMs).toBeGreaterThan(5900);
    await expectPrinted('src/pages/Silent.tsx:');

    await press('Go blank for 8 s');
    await reported('blank-screen');
    await eventually(() => expect(events('recovery')).toHaveLength(1));

    const next = await context.newPage();
    await next.goto(`${example.url}__firebreak/`);
    press('Hang for ever').catch(() => {});
    await eventually(async () => expect(await next.evaluate('caches.keys()')).toHaveLength(1));
    await discard(page);
    await next.goto(example.url);
    expect(await reported('tab-crash')).toMatchObject({ frozen: true });
  });
}
