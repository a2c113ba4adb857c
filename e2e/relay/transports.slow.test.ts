import { text } from 'node:stream/consumers';
import { build } from 'esbuild';
import { otlpTransport } from 'firebreak/otlp';
import { sentryTransport } from 'firebreak/sentry';
import { createHandler } from 'firebreak/server';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { batchOf, errorEvent, postOf } from '../../packages/server/src/fixtures/batches';
import { bundle, repoRoot } from '../support/bundle';
import { discard, launchChromium } from '../support/chromium';
import { freePort } from '../support/engines';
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

it('loads the code for protobuf only in a page that chooses it', async () => {
  const backend = await startBackend();
  const { outputFiles } = await build({
    stdin: {
      contents: `
        import { init } from 'firebreak';
        import { otlpTransport } from 'firebreak/otlp';
        init({ transport: otlpTransport({ url: '${backend.url}', encoding: location.search.slice(1) }) }).captureMessage('hello');`,
      resolveDir: repoRoot,
    },
    ...{ bundle: true, splitting: true, format: 'esm', outdir: '/', write: false },
  });
  const files = Object.fromEntries(outputFiles.map(({ path, text }) => [path, text]));
  const site = await startSite({
    files: { ...files, '/': '<script type="module" src="/stdin.js"></script>' },
  });
  const page = await browser.newPage();
  onTestFinished(() => discard(page).then(site.close));

  for (const [encoding, type] of [
    ['json', 'application/json'],
    ['protobuf', 'application/x-protobuf'],
  ]) {
    let loaded = '';
    site.fileFault = (_, path) => ((loaded += files[path]), false);
    await page.goto(`${site.url}/?${encoding}`);
    await eventually(() =>
      expect(backend.requests.at(-1)).toMatchObject({
        headers: { 'content-type': type },
        body: expect.stringContaining('hello'),
      }),
    );
    expect(loaded.includes('setBigUint64')).toBe(encoding === 'protobuf');
  }
});

it("says once on the console why Sentry refuses, in Sentry's words", async () => {
  const origin = await listen((_, response) =>
    response
      .writeHead(403, { 'access-control-allow-origin': '*' })
      .end('{"detail":"no project for wrongkey"}'),
  );
  const page = await openPage(`
    import { captureMessage, flush, init } from 'firebreak';
    import { sentryTransport } from 'firebreak/sentry';
    init({ transport: sentryTransport({ dsn: '${origin.replace('//', '//wrongkey@')}/7' }) });
    Object.assign(window, { captureMessage, flush });`);
  const lines = [];
  page.on('console', (message) => lines.push(message.text()));
  for (const text of ['a', 'b']) await page.evaluate(`captureMessage('${text}'), flush()`);
  expect(lines.filter((line) => line.includes('[firebreak]'))).toEqual([
    expect.stringContaining(`Sentry answered 403: "no project for …". Check the DSN`),
  ]);
});

it('logs why the relay cannot reach a backend, and no key from its URL', async () => {
  const host = `127.0.0.1:${await freePort()}`;
  const forward = [
    sentryTransport({ dsn: `http://SECRET@${host}/7` }),
    otlpTransport({ url: `http://${host}/otlp/SECRET0123456789abcdefgh/v1/logs?key=SECRET` }),
  ];
  const log = [];
  const handle = createHandler({
    forward,
    onError: ({ message }) => void log.push(message),
    onWarning() {},
  });
  expect((await handle(postOf(batchOf([errorEvent()])))).status).toBe(503);
  expect(log).toEqual(Array(2).fill(expect.stringContaining('ECONNREFUSED')));
  expect(log.join()).not.toContain('SECRET');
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
