import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { bundle } from '../support/bundle';
import { discard, launchChromium } from '../support/chromium';
import { eventually } from '../support/eventually';
import { htmlPage, startSite } from '../support/site';
import { startBackend } from './backend';

/** One app, under either SDK. It fails in a render, a timer and a promise. */
const APP = `
  import * as Sentry from '@sentry/react';
  import * as Firebreak from 'firebreak';
  import { requests } from 'firebreak/plugins';
  import { ErrorBoundary } from 'firebreak/react';
  import { sentryTransport } from 'firebreak/sentry';
  import { createRoot } from 'react-dom/client';

  globalThis._debugIds = { [new Error().stack]: '11111111-2222-4333-8444-555555555555' };
  const { isOurs, dsn } = window;
  const sdk = isOurs ? Firebreak : Sentry;
  sdk.init({ release: '1.4.2', ...(isOurs ? { transport: sentryTransport({ dsn }), plugins: [requests()] } : { dsn }) });
  sdk.setUser({ id: '7', username: 'u7' });
  sdk.setTags({ area: 'cart' });
  sdk.setContext('cart', { items: 2 });
  sdk.addBreadcrumb({ category: 'cart', message: 'opened', level: 'info', data: { step: 1 } });

  function Price({ item }) {
    throw new TypeError('No price for ' + item, { cause: new RangeError('Out of stock') });
  }
  const Boundary = isOurs ? ErrorBoundary : Sentry.ErrorBoundary;
  window.steps = [
    () => createRoot(document.getElementById('root')).render(
      <Boundary fallback={<button>Sorry</button>}><section><Price item="tea" /></section></Boundary>,
    ),
    async () => {
      document.querySelector('button').click();
      history.pushState(null, '', '/cart');
      await fetch('/missing').then((response) => response.text());
      setTimeout(() => { throw new Error('uncaught'); });
    },
    () => void Promise.reject(new RangeError('rejected')),
  ];`;

/** What only their SDK sends. docs/sentry.md gives the reasons. */
const LEFT_OUT =
  /^(request\.headers\.Referer|contexts\.trace|breadcrumbs\.console|sdk\.(packages|integrations))/;
/** Both send these, each with values or in words of its own. */
const OWN_VALUES =
  /timestamp$|event_id$|^sdk\.|^breadcrumbs\.(sentry\.event\.message|ui\.click\.message|http\.category)/;

let browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser.close());

async function eventsFrom(url: string, isOurs: boolean) {
  const backend = await startBackend();
  const page = await browser.newPage({ locale: 'de-CH', timezoneId: 'Europe/Zurich' });
  onTestFinished(() => discard(page));
  await page.addInitScript(`isOurs = ${isOurs}; dsn = '${backend.dsn}'`);
  await page.goto(url, { referer: 'https://search.test/' });
  for (const step of [0, 1, 2]) {
    await page.evaluate(`steps[${step}]()`);
    await eventually(() => expect(backend.sentryEvents()).toHaveLength(step + 1));
  }
  expect(backend.requests.map(({ method }) => method)).not.toContain('OPTIONS');
  return backend.sentryEvents();
}

/** Every value by its path. Breadcrumbs go by their kind, and a component stack ends at the boundary. */
function fieldsOf({ breadcrumbs, exception, ...event }): Record<string, unknown> {
  const crumbs = (Array.isArray(breadcrumbs) ? breadcrumbs : breadcrumbs.values).map((crumb) => [
    crumb.type ?? crumb.category,
    crumb,
  ]);
  const exceptions = exception.values.map((value) => {
    const { frames } = value.stacktrace;
    // Further out are each SDK's own frames.
    return {
      ...value,
      stacktrace: { frames: frames.slice(value.type.startsWith('React') ? -2 : -1) },
    };
  });
  const flatten = (value, path) =>
    value && typeof value === 'object'
      ? Object.entries(value).flatMap(([key, item]) => flatten(item, path ? `${path}.${key}` : key))
      : [[path, value]];
  return Object.fromEntries(
    flatten({ ...event, exceptions, breadcrumbs: Object.fromEntries(crumbs) }, ''),
  );
}

it('sends every field that @sentry/react sends for the same crashes, with the same value', async () => {
  const site = await startSite({ files: { '/': htmlPage(), '/app.js': await bundle(APP) } });
  onTestFinished(site.close);
  const theirs = (await eventsFrom(site.url, false)).map(fieldsOf);
  const ours = (await eventsFrom(site.url, true)).map(fieldsOf);
  // They wrap timers, and we hear the same error on the window.
  theirs[1]['exceptions.0.mechanism.type'] = 'auto.browser.global_handlers.onerror';

  for (const [index, fields] of theirs.entries()) {
    const wanted = Object.entries(fields)
      .filter(([path]) => !LEFT_OUT.test(path))
      .map(([path, value]) => {
        if (OWN_VALUES.test(path)) return [path, expect.anything()];
        // Our breadcrumbs have whole URLs.
        return [path, /^breadcrumbs.*(url|from|to)$/.test(path) ? site.url + value : value];
      });
    expect(wanted.length).toBeGreaterThan(30);
    expect(ours[index]).toMatchObject(Object.fromEntries(wanted));
  }
  expect(ours[1]['breadcrumbs.http.message']).toBe(`GET ${site.url}/missing [404]`);
});
