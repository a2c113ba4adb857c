import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, beforeEach, expect, it } from 'vitest';
import { discard } from '../support/chromium';
import { eventually } from '../support/eventually';
import { htmlPage, startSite, type Site } from '../support/site';
import { buildApp, isTanstack, type Setup } from './matrix-app';

/** Every way for a real app to fail gives one report, and its control flow gives none. */
export function matrixSuite(browser: () => Browser, setup: Setup) {
  const tanstack = isTanstack(setup);
  const routeOf = (name: string) => `/app/${name}/${tanstack ? '$' : ':'}id`;
  let app: string;
  let files: Record<string, string>;
  let site: Site;
  let page: Page;

  beforeAll(async () => {
    [app, site, page] = await Promise.all([buildApp(setup), startSite({}), browser().newPage()]);
    site.files = new Proxy(
      {},
      {
        get: (_, path: string) => (path.startsWith('/app/') ? htmlPage() : files[path]),
      },
    );
  });
  afterAll(() => Promise.all([discard(page), site.close()]));
  beforeEach(() => void (files = { '/app.js': app }));

  // This looks on every frame, where a locator would wait longer and longer.
  const shows = (text: string) =>
    page.waitForFunction(
      (wanted) => document.getElementById('root')?.textContent.includes(wanted),
      text,
      { timeout: 20_000 },
    );

  async function load(name: string, search = '') {
    // So that the last test's page sends nothing as it goes.
    await page.evaluate('globalThis.client?.close()');
    site.batches.length = 0;
    await page.goto(`${site.url}/app/${name}/7${search}`);
  }

  async function navigateTo(name: string) {
    await load('home');
    await shows('home');
    await page.evaluate(`go('/app/${name}/7')`);
  }

  async function reports() {
    await page.evaluate('new Promise((resolve) => setTimeout(resolve, 50)).then(() => flush())');
    await page.evaluate('flush()');
    return site.events();
  }

  function health() {
    const { status, pageBroken } = site.events('session').at(-1);
    return pageBroken ? 'broken' : status;
  }

  async function expectOne(name: string, message: string, outcome: string, more = {}) {
    expect(await reports()).toMatchObject([
      {
        count: 1,
        exceptions: [{ message: expect.stringContaining(message) }],
        tags: { route: routeOf(name) },
        ...more,
      },
    ]);
    expect([health(), !!site.events()[0].pageBroken]).toEqual([outcome, outcome === 'broken']);
  }

  async function expectNone() {
    expect(await reports()).toEqual([]);
    expect(health()).toBe('started');
  }

  const inComponent = { componentStack: expect.stringMatching(/\S/) };
  const FAILURES: [name: string, shown: string, message: string, health: string, more?: object][] =
    [
      ['render', 'error page', 'render', 'broken', inComponent],
      ['effect', 'error page', 'effect', 'broken', inComponent],
      ['loader', 'error page', 'loader', 'broken'],
      [
        'loadsQuery',
        'error page',
        '404',
        'broken',
        { tags: { route: routeOf('loadsQuery'), query: 'orders' } },
      ],
      tanstack
        ? ['guard', 'error page', 'guard', 'broken']
        : ['unavailable', 'error page', '503', 'broken'],
      ['other', 'contained', 'render', 'errored', inComponent],
      ['minimal', 'contained', 'render', 'errored'],
      ['logging', 'contained', 'render', 'errored', inComponent],
      ['ours', 'contained', 'render', 'errored', { boundary: 'widget' }],
      ['otherPage', 'Something went wrong', 'render', 'broken'],
      ['passedOn', 'error page', 'render', 'broken'],
      ['query', 'error', '404', 'errored', { tags: { route: routeOf('query'), query: 'orders' } }],
      ['widgets', 'contained', '404', 'errored', { boundary: 'list', ...inComponent }],
    ];

  it('runs the React that it says', async () => {
    await load('home');
    expect(parseInt(await page.evaluate('reactVersion'))).toBe(setup.react);
  });

  it.each(FAILURES)('%s: one report after a navigation', async (name, shown, ...expected) => {
    await navigateTo(name);
    await shows(shown);
    await expectOne(name, ...expected);
  });

  it.each([
    ['render', ''],
    ['loader', ''],
    ['loader', '?late'],
    ['loadsQuery', '?late'],
  ])('%s%s: one report on the first load', async (name, search) => {
    await load(name, search);
    await shows('error page');
    await expectOne(name, name === 'loadsQuery' ? '404' : name, 'broken');
  });

  it('reports each of two boundaries that catch at once', async () => {
    await navigateTo('siblings');
    await shows('contained');
    const seen = (await reports()).map(
      ({ exceptions, count }) => `${exceptions[0].message} ${count}`,
    );
    expect(seen.sort()).toEqual(['one 1', 'two 1']);
  });

  it.skipIf(tanstack)('reports an action once', async () => {
    await load('action');
    await shows('home');
    await page.evaluate(`submit('/app/action/7')`);
    await shows('error page');
    await expectOne('action', 'action', 'broken');
  });

  it('reports a mutation that is also left unhandled once, without its key', async () => {
    await navigateTo('mutation');
    await shows('idle');
    await page.evaluate('save()');
    await shows('error');
    await expectOne('mutation', '404', 'crashed', {
      source: 'unhandledrejection',
      tags: { mutation: 'save' },
    });
  });

  it('gives an uncaught error the route too', async () => {
    await navigateTo('flaky');
    await shows('success');
    await page.evaluate(`setTimeout(() => { throw new Error('timer'); })`);
    await expectOne('flaky', 'timer', 'crashed');
  });

  it.each([
    ['redirect', 'home'],
    ['notFound', 'error page'],
    ['notFoundInRender', 'error page'],
    ['noSuchRoute', 'error page'],
    ['flaky', 'success'],
  ])('%s: no report', async (name, shown) => {
    await load(name);
    await shows(shown);
    await expectNone();
  });

  it('reports no cancelled query, stray redirect or ordinary logging', async () => {
    await load('home');
    await shows('home');
    await page.evaluate(`
      queryClient.fetchQuery({ queryKey: ['slow'], queryFn: () => new Promise(() => {}) });
      queryClient.cancelQueries({}, { revert: false });
      setTimeout(throwRedirect);
      Promise.resolve().then(throwRedirect);
      console.error(new Error('only logged'));
      console.error('only text');`);
    await expectNone();
  });

  // `lazy` came with 6.9.
  it.skipIf(setup.router.endsWith('6.4'))(
    'reloads onto a route whose chunk a deploy removed',
    async () => {
      await load('home');
      await shows('home');
      files = {
        '/app.js': app.replace('chunk-v1', 'chunk-v2'),
        '/chunk-v2.js': `export const Component = () => 'new version';`,
      };
      await page.evaluate(`go('/app/stale/7')`);
      await shows('new version');
      await eventually(() => expect(site.events('recovery')).toHaveLength(1));
      expect(site.events()).toMatchObject([{ category: 'chunk-load', count: 1 }]);
      expect(site.events('recovery')).toMatchObject([
        { errorId: site.events()[0].id, outcome: 'recovered', via: 'reload' },
      ]);
    },
  );
}
