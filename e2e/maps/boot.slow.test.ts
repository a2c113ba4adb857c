import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { bootSnippet } from 'firebreak/boot';
import { createHandler, createSymbolicator } from 'firebreak/server';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { bundle } from '../support/bundle';
import { discard, launchChromium } from '../support/chromium';
import { startSite, type SiteOptions } from '../support/site';
import { createProject, vite } from './builds';

const snippet = bootSnippet({ endpoint: '/events', release: '1.4.2' });
let browser, sdk;

beforeAll(async () => {
  browser = await launchChromium();
  sdk = await bundle(`import * as sdk from 'firebreak'; self.sdk = sdk;`);
});
afterAll(() => browser?.close());

async function open(options: SiteOptions, path = '/') {
  const site = await startSite(options);
  const page = await browser.newPage();
  onTestFinished(() => discard(page).then(site.close));
  await page.clock.install();
  await page.goto(site.url + path);
  const arrived = (count: number) =>
    vi.waitFor(() => expect(site.events()).toHaveLength(count), 15_000).then(() => site.events());
  const init = async () => {
    await page.evaluate(`${sdk}; void sdk.init({ endpoint: '/events', storage: false })`);
    const flushed = page.evaluate('sdk.flush()');
    await page.clock.runFor(100);
    await flushed;
  };
  return { site, page, arrived, init, waitOutGrace: () => page.clock.runFor(5000) };
}

const pageWith = (app?: string) => ({
  files: {
    '/': `<!doctype html>${snippet.html}<img src="/absent.png"><script src="/app.js?token=s3cret"></script>`,
    ...(app && { '/app.js': app }),
  },
  headers: { 'content-security-policy': `script-src 'self' ${snippet.cspHash}` },
});

test.each([
  [
    'is missing',
    undefined,
    { name: 'Error', message: expect.stringMatching(/^Failed to load http.*\/app\.js\?token=$/) },
  ],
  [
    'has a syntax error',
    '\nlet let;',
    { name: 'SyntaxError', stack: expect.stringMatching(/app\.js\?token=:2:5$/) },
  ],
  [
    'throws',
    'throw new RangeError("No config at https://me:s3cret@x.test/?a=s3cret")',
    { name: 'RangeError', message: 'No config at …', stack: expect.stringMatching(/^ +at http/) },
  ],
  [
    'throws a password',
    'throw Error("Bad password: hunter\\ns3cret")',
    { message: 'Bad password…' },
  ],
  ['throws an address', 'throw "No user s3cret@x.test"', { message: 'No user …' }],
  [
    'reads a missing property',
    'self.config.url',
    { message: "Cannot read properties of undefined (reading 'url')" },
  ],
  ['rejects', 'Promise.reject("no config")', { message: 'no config' }],
])('reports a bundle that %s, under a CSP', async (_, app, exception) => {
  const { site, arrived, waitOutGrace } = await open(
    pageWith(app),
    '/?code=s3cret#/cart?key=s3cret',
  );
  await waitOutGrace();
  expect(await arrived(1)).toMatchObject([
    {
      source: 'boot',
      handled: false,
      release: '1.4.2',
      url: `${site.url}/?code=#/cart?key=`,
      exceptions: [exception],
    },
  ]);
  const body = JSON.stringify(site.batches[0]);
  expect(body).not.toContain('s3cret');
  const response = await createHandler({ forward: [async () => {}] })(
    new Request(`${site.url}/events`, { method: 'POST', body }),
  );
  expect(response.ok).toBe(true);
});

test("masks the code in a link, in the page's URL and in an inline script's frame", async () => {
  const path = '/invite/9f2c41d7e0b85a63';
  const { site, arrived, waitOutGrace } = await open(
    { files: { [path]: `${snippet.html}<script>throw Error('early')</script>` } },
    path,
  );
  await waitOutGrace();
  expect((await arrived(1))[0].url).toBe(`${site.url}/invite/[redacted]`);
  expect(JSON.stringify(site.requests)).not.toContain('9f2c41');
});

test('with `consent: false` it sends nothing, and keeps its errors for init', async () => {
  const { html } = bootSnippet({ endpoint: '/events', consent: false });
  const { site, page, arrived, init, waitOutGrace } = await open({
    files: { '/': `${html}<script>throw Error('early')</script>` },
  });
  await waitOutGrace();
  await page.evaluate('dispatchEvent(new Event("pagehide"))');
  await init();
  await arrived(1);
  expect(site.requests.map(({ batch }) => batch.sdk.version)).not.toContain('boot');
});

test('hands early errors to init, and then leaves listening to it', async () => {
  const { page, site, arrived, init, waitOutGrace } = await open(
    pageWith('throw new Error("early")'),
  );
  await init();
  await page.evaluate('reportError(new Error("late"))');
  await waitOutGrace();
  const events = await arrived(2);
  expect(events.map(({ source, count }) => [source, count])).toEqual([
    ['boot', 1],
    ['onerror', 1],
  ]);
  expect(site.batches.flatMap((batch) => batch.events)).toHaveLength(2);
});

test('does not count an error again when init comes after it was sent', async () => {
  const { site, arrived, init, waitOutGrace } = await open(pageWith('throw new Error("early")'));
  await waitOutGrace();
  await arrived(1);
  await init();
  expect(site.requests).toHaveLength(1);
});

test('keeps an error that the endpoint turned away, for init', async () => {
  const { site, arrived, init, waitOutGrace } = await open(pageWith('throw new Error("early")'));
  site.fault = (response) => site.requests.length === 1 && response.writeHead(503).end();
  await waitOutGrace();
  await vi.waitFor(() => expect(site.requests).toHaveLength(1), 15_000);
  await init();
  await waitOutGrace();
  expect((await arrived(1))[0].id).toBe(site.requests[0].batch.events[0].id);
});

test('sends at most ten, even if the visitor leaves at once', async () => {
  const { page, site, arrived } = await open(
    pageWith('for (let i = 0; i < 50; i++) reportError(Error(i))'),
  );
  await page.goto(`${site.url}/app.js`);
  await arrived(10);
});

test('Vite injects it after the charset, with the nonce', async () => {
  const root = createProject({
    'index.html':
      '<!doctype html><head><meta charset="utf-8"><!-- <script> --></head><script type="module" src="/main.js"></script>',
    'main.js': 'throw new Error("before init")',
  });
  onTestFinished(() => rmSync(root, { recursive: true }));
  await vite(root, {
    options: { boot: { endpoint: '/events' } },
    config: { html: { cspNonce: 'abc' } },
  });
  expect(readFileSync(join(root, 'dist/index.html'), 'utf8').indexOf('charset')).toBeLessThan(200);

  const headers = { 'content-security-policy': "script-src 'nonce-abc'" };
  const { arrived, waitOutGrace } = await open({ folder: join(root, 'dist'), headers });
  await waitOutGrace();
  const { symbolicate } = createSymbolicator({ maps: join(root, '.firebreak/maps') });
  const { exceptions } = await symbolicate((await arrived(1))[0]);
  expect(exceptions[0].frames).toMatchObject([{ file: 'main.js', line: 1 }]);
});
