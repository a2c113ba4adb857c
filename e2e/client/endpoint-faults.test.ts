import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { describe, onTestFinished } from 'vitest';
import { bundle } from '../support/bundle';
import { eventually } from '../support/eventually';
import { htmlPage } from '../support/site';
import { chromiumTest, messagesAt, pause } from './page';

const test = chromiumTest();

function warningsOf(page) {
  const warnings = [];
  page.on(
    'console',
    (message) => message.text().startsWith('[firebreak]') && warnings.push(message.text()),
  );
  return warnings;
}

describe.concurrent('the endpoint', () => {
  for (const status of [302, 303, 307]) {
    test(`redirects to a login page with ${status}: kept, and said once`, async ({
      site,
      open,
      expect,
    }) => {
      const page = await open();
      const warnings = warningsOf(page);
      site.fault = (response) => response.writeHead(status, { location: '/elsewhere' }).end();
      await page.evaluate(`sdk.captureException('kept'); sdk.flush()`);
      expect(await page.evaluate('sdk.flush()')).toEqual({ delivered: 0, pending: 1, dropped: 0 });
      site.fault = undefined;
      await eventually(() => expect(messagesAt(site)).toEqual(['kept']));
      expect(warnings).toEqual([expect.stringContaining('login')]);
    });
  }

  const html = (body) => (response) =>
    response.writeHead(200, { 'content-type': 'text/html' }).end(body);
  for (const [name, answers] of Object.entries({
    'has moved with 308': [
      (response) => response.writeHead(308, { location: '/events?moved' }).end(),
      html('OK'),
    ],
    'answers with a page': [html('<p>Thanks</p>')],
  })) {
    test(`${name}: delivered`, async ({ site, open, expect }) => {
      site.fault = (response) => answers[site.requests.length - 1](response);
      const page = await open();
      expect(await page.evaluate(`sdk.captureException('x'); sdk.flush()`)).toMatchObject({
        delivered: 1,
      });
    });
  }

  for (const status of [401, 403]) {
    test(`answers ${status} until the token is refreshed`, async ({ site, open, expect }) => {
      site.fault = (response) =>
        site.requests.at(-1).headers.authorization === 'old' && response.writeHead(status).end();
      const page = await open('/manual');
      await page.evaluate(`globalThis.token = 'old';
        sdk.init({ endpoint: '/events', headers: () => ({ authorization: token }) });
        sdk.captureException('expired');
        sdk.flush().then(() => (token = 'new'))`);
      await eventually(() => expect(messagesAt(site)).toEqual(['expired']));
    });
  }
});

test('multibyte text over the keepalive quota arrives from a hidden tab', async ({
  site,
  open,
  expect,
}) => {
  const page = await open();
  await page.evaluate(`Object.defineProperty(document, 'visibilityState', { value: 'hidden' });
    sdk.captureException(new Error('誤'.repeat(8000)), { extra: { more: '誤'.repeat(7000) } })`);
  await eventually(() => expect(site.events()).toHaveLength(1));
});

test('withdrawing consent in one tab erases the queue of another', async ({
  site,
  open,
  expect,
}) => {
  site.fault = (response) => response.writeHead(503).end();
  const [one, other] = [await open(), await open()];
  await other.evaluate(
    `sdk.setUser({ email: 'a@example.test' }); sdk.captureException('queued'); sdk.flush()`,
  );
  await one.evaluate('sdk.setConsent(false)');
  await eventually(async () =>
    expect(await other.evaluate('sdk.flush(1)')).toMatchObject({ pending: 0, dropped: 1 }),
  );
  site.fault = undefined;
  await other.evaluate(`sdk.captureException('later'); sdk.close()`);
  expect(site.batches).toEqual([]);
  await eventually(async () => expect(await one.evaluate('localStorage.length')).toBe(0));
});

test('over OTLP, leaving and returning sends an error at most twice and each vital once', async ({
  site,
  open,
  expect,
}) => {
  const records = [];
  const collector = createServer(async (request, response) => {
    response.setHeaders(
      new Headers({
        'access-control-allow-origin': '*',
        'access-control-allow-headers': 'content-type',
      }),
    );
    if (request.method === 'POST') {
      const { resourceLogs } = JSON.parse(await text(request));
      records.push(
        ...resourceLogs
          .flatMap(({ scopeLogs }) => scopeLogs[0].logRecords)
          .map((record) => JSON.stringify(record.attributes)),
      );
      // The page is gone before the answer, as it is over a real network.
      await pause(300);
    }
    response.end('{}');
  });
  await once(collector.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => collector.close().closeAllConnections());
  site.files['/'] = `${htmlPage()}<button>Pay</button><a href="/?second">Next</a>`;
  site.files['/app.js'] = await bundle(`
    import * as sdk from 'firebreak';
    import { otlpTransport } from 'firebreak/otlp';
    import { webVitals } from 'firebreak/plugins';
    globalThis.sdk = sdk;
    sdk.init({
      transport: otlpTransport({ url: 'http://127.0.0.1:${(collector.address() as AddressInfo).port}/v1/logs' }),
      plugins: location.search ? [] : [webVitals()],
    });
    addEventListener('click', () => { for (const end = Date.now() + 60; Date.now() < end; ); });`);
  const countOf = (part) => records.filter((record) => record.includes(part)).length;

  const page = await open();
  await page.click('button');
  await eventually(() => expect(countOf('"fcp"')).toBe(1));
  await page.evaluate(
    `sdk.flush().then(() => { sdk.captureException(new Error('under way')); void sdk.flush(); })`,
  );
  await page.click('a');
  await page.waitForURL('**/?second');
  await Promise.all([
    page.waitForEvent('load'),
    page.evaluate(
      `sdk.flush().then(() => { sdk.captureException(new Error('then reload')); location.reload(); })`,
    ),
  ]);
  await eventually(async () => expect(await page.evaluate('localStorage.length')).toBe(0));

  expect([countOf('"inp"'), countOf('"cls"')]).toEqual([1, 1]);
  expect(countOf('under way')).toBeOneOf([1, 2]);
  expect(countOf('then reload')).toBeOneOf([1, 2]);
});
