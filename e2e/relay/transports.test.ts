import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { bundle } from '../support/bundle';
import { discard, launchChromium } from '../support/chromium';
import { eventually } from '../support/eventually';
import { htmlPage, startSite } from '../support/site';
import { listen, startBackend } from './backend';
import { startServe } from './serve';

let browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser.close());

async function openPage(source: string) {
  const site = await startSite({ files: { '/': htmlPage(), '/app.js': await bundle(source) } });
  const page = await browser.newPage();
  onTestFinished(() => discard(page).then(site.close));
  await page.goto(site.url);
  return page;
}

it('sends Sentry what @sentry/react sends for the same crash', async () => {
  const [ours, theirs] = [await startBackend(), await startBackend()];
  const page = await openPage(`
    import * as Sentry from '@sentry/react';
    import * as Firebreak from 'firebreak';
    import { ErrorBoundary } from 'firebreak/react';
    import { sentryTransport } from 'firebreak/sentry';
    import { createRoot } from 'react-dom/client';

    globalThis._debugIds = { [new Error().stack]: '11111111-2222-4333-8444-555555555555' };
    const common = { release: '1.4.2', environment: 'production' };
    const isOurs = location.hash === '#ours';
    const sdk = isOurs ? Firebreak : Sentry;
    sdk.init({ ...common, ...(isOurs ? { transport: sentryTransport({ dsn: '${ours.dsn}' }) } : { dsn: '${theirs.dsn}' }) });
    sdk.setUser({ id: '7', username: 'u7' });
    sdk.setTags({ area: 'cart' });
    sdk.setContext('cart', { items: 2 });
    sdk.addBreadcrumb({ category: 'cart', message: 'opened', level: 'info', data: { step: 1 } });

    function Price({ item }) {
      throw new TypeError('No price for ' + item, { cause: new RangeError('Out of stock') });
    }
    const Boundary = isOurs ? ErrorBoundary : Sentry.ErrorBoundary;
    createRoot(document.getElementById('root')).render(
      <Boundary fallback={<p>Sorry</p>}><section><Price item="tea" /></section></Boundary>,
    );`);
  await eventually(() => expect(theirs.sentryEvents()).toHaveLength(1));
  await page.evaluate(() => (location.hash = 'ours'));
  await page.reload();
  await eventually(() => expect(ours.sentryEvents()).toHaveLength(1));

  function comparable({ exception, breadcrumbs, request, contexts, ...event }) {
    const { platform, level, release, environment, user, tags, debug_meta } = event;
    const { category, message, data } = (
      breadcrumbs.values.length ? breadcrumbs.values : breadcrumbs
    ).find((crumb) => crumb.category === 'cart');
    return {
      ...{ platform, level, release, environment, user, debug_meta },
      tags: { ...tags, 'firebreak.count': undefined },
      crumb: { category, message, data },
      cart: contexts.cart,
      request: [request.url.split('#')[0], request.headers['User-Agent']],
      exceptions: exception.values.map(({ type, value, mechanism, stacktrace }) => ({
        type,
        value,
        mechanism,
        // Further out, a component stack holds each SDK's own boundary.
        frames: stacktrace.frames
          .slice(type.startsWith('React') ? -2 : 0)
          .map((frame) => ({ ...frame, abs_path: undefined })),
      })),
    };
  }
  expect(comparable(ours.sentryEvents()[0])).toEqual(comparable(theirs.sentryEvents()[0]));
  expect(ours.sentryEvents()[0].exception.values).toHaveLength(3);
  expect(ours.requests.map(({ method }) => method)).not.toContain('OPTIONS');
});

it('sends Sentry the session updates that @sentry/react sends', async () => {
  async function updatesOf(setUp: (dsn: string) => string) {
    const backend = await startBackend();
    const page = await openPage(
      `${setUp(backend.dsn)} sdk.setUser({ id: '7' }); window.report = sdk.captureException;`,
    );
    const steps = [
      `report(new Error('handled'))`,
      `setTimeout(() => { throw new Error('uncaught'); })`,
    ];
    for (const [index, step] of ['0', ...steps].entries()) {
      await page.evaluate(step);
      await eventually(() => expect(backend.sentrySessions()).toHaveLength(index + 1));
    }
    const updates = backend.sentrySessions();
    expect(new Set(updates.map(({ sid, started }) => `${sid} ${started}`)).size).toBe(1);
    return updates.map(({ init, status, errors, did, attrs }) => ({
      init,
      status,
      errors,
      did,
      attrs: [attrs.release, attrs.environment, attrs.user_agent],
    }));
  }
  const common = `release: '1.4.2', environment: 'production'`;
  const theirs = await updatesOf(
    (dsn) => `import * as sdk from '@sentry/react'; sdk.init({ ${common}, dsn: '${dsn}' });`,
  );
  const ours = await updatesOf(
    (dsn) => `
      import * as sdk from 'firebreak';
      import { releaseHealth } from 'firebreak/plugins';
      import { sentryTransport } from 'firebreak/sentry';
      sdk.init({ ${common}, transport: sentryTransport({ dsn: '${dsn}' }), plugins: [releaseHealth()] });`,
  );
  expect(ours).toEqual(theirs);
  expect(ours.map(({ status }) => status)).toEqual(['ok', 'ok', 'unhandled']);
});

it.each([
  ['sentry', (url) => `{ dsn: 'https://key@sentry.test/7', tunnel: '${url}' }`],
  ['otlp', (url) => `{ url: '${url}' }`],
])(
  'firebreak/%s keeps an event through a login page and an expired token',
  async (name, toOptions) => {
    const answers = [302, 401];
    const accepted = [];
    const origin = await listen(async (request, response) => {
      response.setHeader('access-control-allow-origin', '*');
      response.setHeader('access-control-allow-headers', '*');
      if (request.method !== 'POST') {
        return response.setHeader('content-type', 'text/html').end('<h1>Sign in</h1>');
      }
      const status = answers.shift() ?? 200;
      if (status === 200) accepted.push(await text(request));
      response.writeHead(status, { location: '/login' }).end();
    });
    const page = await openPage(`
    import { captureMessage, flush, init } from 'firebreak';
    import { ${name}Transport } from 'firebreak/${name}';
    init({ transport: ${name}Transport(${toOptions(`${origin}/reports`)}) });
    Object.assign(window, { captureMessage, flush });`);
    const warnings = [];
    page.on('console', (message) => warnings.push(message.text()));
    await page.evaluate(`captureMessage('patient')`);
    await eventually(() => expect(accepted).toEqual([expect.stringContaining('patient')]));
    expect(await page.evaluate('flush()')).toEqual({ delivered: 1, pending: 0, dropped: 0 });
    expect(warnings.filter((warning) => warning.includes('login'))).toHaveLength(1);
  },
);

describe.each([
  [
    'sentry',
    ({ dsn }) => `sentryTransport({ dsn: '${dsn}' })`,
    (backend) => backend.sentryEvents(),
  ],
  ['otlp', ({ url }) => `otlpTransport({ url: '${url}' })`, (backend) => backend.logRecords()],
])('firebreak/%s in a page', (name, create, received) => {
  const openWith = (backend) =>
    openPage(`
      import { captureMessage, flush, init } from 'firebreak';
      import { ${name}Transport } from 'firebreak/${name}';
      init({ transport: ${create(backend)} });
      Object.assign(window, { captureMessage, flush });`);

  it('keeps an event through an outage and a reload, and leaves no breadcrumb of its own', async () => {
    const backend = await startBackend();
    backend.down = true;
    const page = await openWith(backend);
    expect(await page.evaluate(`captureMessage('first'), flush()`)).toMatchObject({ pending: 1 });
    const url = page.url();
    await page.goto('about:blank');
    backend.down = false;
    await page.goto(url);
    await eventually(() => expect(JSON.stringify(received(backend))).toContain('first'));

    await page.evaluate(`flush().then(() => (captureMessage('second'), flush()))`);
    const last = JSON.stringify(received(backend).at(-1));
    expect(last).toContain('second');
    expect(last).not.toContain(backend.url);
  });

  it('delivers as the page is left', async () => {
    const backend = await startBackend();
    const page = await openWith(backend);
    await page.evaluate(
      `addEventListener('beforeunload', () => { captureMessage('a'); captureMessage('b'); })`,
    );
    await page.goto('about:blank');
    await eventually(() => expect(received(backend).length).toBeGreaterThanOrEqual(2));
  });
});

it("uses the browser's outbox as the relay's queue while a destination is down", async () => {
  const backend = await startBackend();
  backend.down = true;
  const serve = await startServe(['--otlp', backend.url]);
  await openPage(`
    import { init } from 'firebreak';
    init({ endpoint: '${serve.url}/events' }).captureException(new Error('patient'));`);
  await eventually(() => expect(serve.output).toContain('the sender will try again'));
  backend.down = false;
  await eventually(() => expect(backend.logRecords()).toHaveLength(1));
  expect((await serve.read('groups')).groups).toMatchObject([{ message: 'patient', count: 1 }]);
  expect(serve.output.match(/Error: patient/g)).toHaveLength(1);
});
