import axe from 'axe-core';
import { firebreak } from 'firebreak/vite';
import { preview } from 'vite';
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
import { proxyTo } from './proxy';
import { finishCli, mapsFolder, startServe, temporaryFolder } from './serve';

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
    const scrollsSideways = `[...document.querySelectorAll('.card')].some((it) => it.scrollWidth > it.clientWidth)`;
    expect(await page.evaluate(scrollsSideways)).toBe(false);
    await page.click(next);
  }
});

const env = { FIREBREAK_TOKEN: 'a-token-of-enough-length' };

it('asks for the token at a shared link, under a sub-path without its slash, and then opens it', async () => {
  const serve = await startServe([], { env });
  await serve.post([errorEvent()]);
  const [{ id }] = (await serve.read('groups')).groups;
  const site = await proxyTo(serve.url);

  const page = await openInbox(`${site}/errors#/error?id=${id}`);
  await shows(page, 'needs its token');
  await expectAccessible(page);
  await page.getByLabel('Token').fill('wrong é');
  await page.keyboard.press('Enter');
  await shows(page, 'not the token');
  await page.getByLabel('Token').fill(env.FIREBREAK_TOKEN);
  await page.keyboard.press('Enter');
  await shows(page, 'Latest event');
  expect(await page.context().cookies()).toMatchObject([{ path: '/errors' }]);

  const byLink = await openInbox(`${site}/errors?token=${env.FIREBREAK_TOKEN}`);
  await shows(byLink, '1 error');
  expect(byLink.url()).toBe(`${site}/errors/`);
});

it("works under a dev server's path, with and without its slash", async () => {
  const server = await preview({
    root: temporaryFolder(),
    configFile: false,
    logLevel: 'silent',
    build: { outDir: temporaryFolder() },
    plugins: [firebreak({ endpoint: '/api/errors' })],
    preview: { host: '127.0.0.1', port: 0 },
  });
  onTestFinished(() => server.close());
  const site = new URL(server.resolvedUrls.local[0]).origin;
  for (const path of ['/__firebreak', '/__firebreak/']) {
    const page = await openInbox(site + path);
    await shows(page, "init({ endpoint: '/api/errors'");
    await page.getByRole('link', { name: 'Releases' }).click();
    await shows(page, 'No sessions yet');
    expect(page.url()).toBe(`${site}${path}#/releases`);
  }
});

it('ignores, breaks down, erases and deletes', async () => {
  const serve = await startServe();
  const ofUser = (id, plan) => errorEvent({ user: { id }, tags: { plan }, release: '1' }, 'apple');
  await serve.post([
    ofUser(1, 'team "plus"'),
    ofUser(2, 'free'),
    errorEvent({ fingerprint: ['b'] }, 'pear'),
  ]);
  const page = await openInbox(serve.url);
  page.on('dialog', (dialog) => dialog.accept());
  const openApple = () => page.getByRole('link', { name: 'apple' }).click();
  const press = (name) => page.getByRole('button', { name, exact: true }).click();

  await openApple();
  await page.getByRole('link', { name: 'team "plus" 50%' }).click();
  await shows(page, '1 error', '.pager');
  await openApple();
  await press('Erase this user’s events');
  await shows(page, 'No errors match');
  await page.getByRole('link', { name: 'Show all errors' }).click();
  await openApple();
  await shows(page, 'Events1Users1');

  await press('Resolve in next release');
  await shows(page, 'Tabs that still run 1 or an earlier release');
  await press('Reopen');
  await press('Ignore');
  await shows(page, 'Ignored', '.byline');
  await press('Delete');
  await shows(page, '1 error', '.pager');
  await shows(page, 'pear', 'tbody');
});

it('says why without a click, and copies the report as Markdown, also over plain http', async () => {
  const serve = await startServe(['--maps', mapsFolder(cartMap)]);
  const message = 'Minified React error #130; visit https://react.dev/errors/130?args[]=undefined';
  const event = fullErrorEvent({
    exceptions: [{ name: 'Error', message }],
    componentStack: '\n    at Cart (https://app.test/app.js:1:20)',
    inputs: { props: { lines: 'null' }, changed: { 'props.lines': 'array(3)' } },
  });
  await serve.post([event]);
  const page = await openInbox(`${serve.url}/#/error?event=${event.id}`);
  await shows(page, 'Why it failed');
  const visible = await page.locator('main').innerText();
  for (const text of [
    'as a component is undefined',
    'props.lines is null',
    'return cart.items.length;',
  ]) {
    expect(visible).toContain(text);
  }

  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  const clipboard = await page.evaluateHandle('navigator.clipboard');
  const { output } = await finishCli(['show', event.id, '--from', serve.url]);
  for (const prepare of ['0', 'delete Navigator.prototype.clipboard']) {
    await clipboard.evaluate((it) => it.writeText('Nothing yet'));
    await page.evaluate(prepare);
    await page.locator('.copy').click();
    await eventually(async () =>
      expect(await clipboard.evaluate((it) => it.readText())).toBe(output.trimEnd()),
    );
  }
});

it('explains each kind of failure', async () => {
  const serve = await startServe();
  const named = (name, fields, message = name) =>
    errorEvent({ exceptions: [{ name, message }], fingerprint: [name], ...fields });
  const cause = named('Cause', { pageBroken: true, handled: false });
  const blank = named('BlankScreen', {
    category: 'blank-screen',
    extra: { durationMs: 5000, errorId: cause.id },
  });
  const memory = [1, 2, 3].map((at) => ({
    ageMs: at * 60_000,
    heapBytes: at * 1e9,
    heapLimitBytes: 4e9,
    domNodes: 900,
  }));
  const failed = { method: 'PUT', url: 'https://app.test/api/orders/7', status: 500 };
  const kinds = [
    [cause, 'Page broken', 'the visitor lost it'],
    [named('Stray', { handled: false, source: 'onerror' }), 'Uncaught, page intact', 'pageintact'],
    [blank, 'blank-screen', 'came back later', 'just before it: Cause'],
    [
      named('TabCrash', {
        category: 'tab-crash',
        extra: { ageMs: 180_000, memory: [...memory, null] },
      }),
      'died after 3 min',
      'power cut',
      '1.0 GB → 3.0 GB of 4.0 GB',
    ],
    [named('Freeze', { category: 'freeze', extra: { durationMs: 6000 } }), 'froze for 6.00 s'],
    [named('Lazy', { reduced: true }, ''), 'reduced to a name and frames'],
    [
      named('Http', { request: failed, traceId: 'ab'.repeat(16) }),
      'Failed request',
      failed.url,
      'ab'.repeat(16),
    ],
    [
      named('Twin', { tags: { twin: 'k' } }),
      'No lines',
      'failed on the server, and reached the visitor',
    ],
  ];
  const ofServer = named('Server', { tags: { twin: 'k', side: 'server' } }, 'No lines');
  await serve.post([...kinds.map(([event]) => event), ofServer, recoveryEvent(blank.id)]);

  const page = await openInbox(serve.url);
  for (const [{ id }, ...texts] of kinds) {
    await page.goto(`${serve.url}/#/error?id=any&event=${id}`);
    for (const text of [id, ...texts]) await shows(page, text);
    if (texts.includes('power cut')) await expectAccessible(page);
  }
  await page.goto(`${serve.url}/#/error?event=${blank.id}`);
  await page.getByRole('link', { name: 'Cause' }).click();
  await shows(page, cause.id);
});
