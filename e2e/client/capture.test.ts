import { describe, expect } from 'vitest';
import { eventually } from '../support/eventually';
import { startSite } from '../support/site';
import { chromiumTest, messagesAt } from './page';

const test = chromiumTest();
const withMessage = (site, start) =>
  site.events().find(({ exceptions }) => exceptions[0].message.startsWith(start));

test('window errors and rejections are reported, and the app keeps its own handlers', async ({
  site,
  open,
}) => {
  const page = await open();
  await page.evaluate(`
    const seen = (globalThis.seen = []);
    onerror = (message) => void seen.push(message);
    onunhandledrejection = ({ reason }) => void seen.push(reason.message);
    setTimeout(() => fail('timer'));
    void Promise.resolve().then(() => fail('promise'))`);
  await eventually(() => expect(messagesAt(site)).toEqual(['promise', 'timer']));
  expect(withMessage(site, 'timer')).toMatchObject({ source: 'onerror', handled: false, count: 1 });
  expect(withMessage(site, 'promise')).toMatchObject({
    source: 'unhandledrejection',
    handled: false,
  });
  expect(withMessage(site, 'timer').exceptions[0].stack).toContain('/app.js:');
  expect((await page.evaluate('seen')).sort()).toEqual(['Uncaught Error: timer', 'promise']);
});

test('repeats are counted on a page with a global of its own named `event`', async ({
  site,
  open,
}) => {
  const page = await open();
  await page.evaluate(`var event = { title: 'Concert' };
    root.onclick = () => fail('again');
    for (let click = 0; click < 3; click++) root.click();
    sdk.flush(30000)`);
  expect(site.events()).toMatchObject([{ count: 3 }]);
});

test('values that only a browser can throw', async ({ site, open }) => {
  const page = await open();
  site.files['/text.js'] = `throw 'plain text'`;
  await page.addScriptTag({ url: '/text.js' });
  await page.evaluate(`(async () => {
    const frame = document.body.appendChild(document.createElement('iframe'));
    const input = Object.assign(document.createElement('input'), { value: 'typed', __reactProps: { value: 'typed' } });
    const image = Object.assign(new Image(), { src: '/missing.png' });
    for (const value of [
      null,
      new frame.contentWindow.TypeError('other realm'),
      new DOMException('no stack', 'AbortError'),
      await fetch('/missing?key=typed'),
      await new Promise((resolve) => (image.onerror = resolve)),
      Object.assign(new Error('with a node'), { input }),
    ]) Promise.reject(value);
  })()`);
  await eventually(() => expect(site.events()).toHaveLength(7));
  expect(site.events().map(({ exceptions: [{ name, message }] }) => `${name}: ${message}`)).toEqual(
    [
      'Error: plain text',
      'Error: null',
      'TypeError: other realm',
      'AbortError: no stack',
      `Response: 404 Not Found ${site.url}/missing?key=`,
      `ResourceError: Failed to load <img> ${site.url}/missing.png`,
      'Error: with a node',
    ],
  );
  expect(site.events()[0].exceptions[0].stack).toBe(`    at ${site.url}/text.js:1:1`);
  expect(JSON.stringify(site.batches)).not.toContain('typed');
});

test('real failures get their category, and noise is counted', async ({
  site,
  open,
  onTestFinished,
}) => {
  const other = await startSite({ files: { '/foreign.js': `throw new Error('hidden')` } });
  onTestFinished(other.close);
  const page = await open();
  await page.evaluate(`new Promise((resolve) => {
    const box = document.body.appendChild(document.createElement('div'));
    const observer = new ResizeObserver(() => (box.style.height = box.offsetHeight + 1 + 'px'));
    addEventListener('error', () => resolve(observer.disconnect()), { once: true });
    observer.observe(box);
  })`);
  await page.addScriptTag({ url: `${other.url}/foreign.js` });
  site.fault = (response, batch) => batch.isReset === true && response.destroy();
  await page.evaluate(`(async () => {
    await import('/gone.js').catch(sdk.captureException);
    await fetch('/events', { method: 'POST', body: '{"isReset":true}' }).catch(sdk.captureException);
    for (const className of ['', 'translated-ltr']) {
      document.documentElement.className = className;
      try { document.body.removeChild(new Text()); } catch (error) { sdk.captureException(error); }
      await sdk.flush(30000);
    }
  })()`);
  expect(site.events().map(({ category }) => category)).toEqual([
    'cross-origin',
    'chunk-load',
    'network',
    undefined,
    'translation',
  ]);
  expect(site.batches[0].dropped).toEqual({ noise: 1 });
});

describe('breadcrumbs', () => {
  const setUps = {
    'an endpoint': `sdk.init({ endpoint: '/events?key=1' })`,
    'a custom transport': `sdk.init({ transport: (batch) => fetch('/events', { method: 'POST', body: JSON.stringify(batch) }).then((response) => response.text()) })`,
    'no Navigation API': `navigation = undefined; sdk.init({ endpoint: '/events' })`,
  };
  for (const [name, setUp] of Object.entries(setUps)) {
    test(`hold selectors and stripped URLs, but not our requests, with ${name}`, async ({
      site,
      open,
    }) => {
      const page = await open('/manual?session=private');
      await page.evaluate(`${setUp};
        root.innerHTML = '<form id="pay"><input name="id" value="private"><button type="button" class="a b c">private</button></form>';
        sdk.captureMessage('first'); sdk.flush(30000)`);
      await page.click('button');
      await page.evaluate(`(async () => {
        await new Promise((resolve) => setTimeout(resolve, 20));
        await (await fetch('/elsewhere?q=private')).text();
        await new Promise((onloadend) => {
          const request = Object.assign(new XMLHttpRequest(), { onloadend });
          request.open('GET', '/missing');
          request.send();
        });
        while (!performance.getEntriesByName(origin + '/missing').length) await new Promise(requestAnimationFrame);
        history.pushState(null, '', '/orders?id=private#/tab?x=private');
        sdk.captureMessage('second');
        await sdk.flush(30000);
      })()`);

      expect(withMessage(site, 'second').breadcrumbs).toMatchObject([
        { category: 'click', message: 'div#root form#pay button[type="button"]' },
        { category: 'http', data: { url: `${site.url}/elsewhere?q=`, status: 200 } },
        { category: 'http', data: { url: `${site.url}/missing`, status: 404 } },
        {
          category: 'navigation',
          data: { from: `${site.url}/manual?session=`, to: `${site.url}/orders?id=#/tab?x=` },
        },
      ]);
      expect(JSON.stringify(site.batches)).not.toContain('private');
      if (name === 'an endpoint') expect(JSON.stringify(site.requests)).not.toContain('private');
    });
  }
});

test('secrets are masked before they are stored', async ({ site, open }) => {
  const page = await open('/?token=hunter2');
  site.fault = () => true;
  const stored = await page.evaluate(`
    sdk.captureException(new Error('no account for hunter2@example.org'), { extra: { password: 'hunter2' } });
    void sdk.flush();
    JSON.stringify(localStorage)`);
  expect(stored).toContain('no account for');
  expect(stored).not.toContain('hunter2');
});

describe('plugins', () => {
  test('webVitals sends all five, those final on leaving included', async ({ site, open }) => {
    const page = await open('/manual');
    await page.evaluate(`
      sdk.init({ endpoint: '/events', plugins: [plugins.webVitals()] });
      root.innerHTML = '<h1>Title</h1><button>Slow</button>';
      onclick = () => { for (const end = Date.now() + 80; Date.now() < end; ); };
      new PerformanceObserver(() => (globalThis.sawInteraction = true)).observe({ type: 'first-input' })`);
    await eventually(() => expect(site.events('vital').map(({ name }) => name)).toContain('FCP'));
    await page.click('button');
    await page.waitForFunction('globalThis.sawInteraction');
    await page.evaluate(
      `new Promise((resolve) => requestIdleCallback(resolve, { timeout: 1000 }))`,
    );
    await page.goto('/elsewhere');
    await eventually(() => {
      const names = new Set(site.events('vital').map(({ name }) => name));
      expect([...names].sort()).toEqual(['CLS', 'FCP', 'INP', 'LCP', 'TTFB']);
    });
    expect(site.events('vital').findLast(({ name }) => name === 'INP').value).toBeGreaterThan(70);
  });

  test('resourceErrors reports failed loads and CSP violations', async ({ site, open }) => {
    site.files['/manual'] =
      `<meta http-equiv="Content-Security-Policy" content="connect-src 'self'">${site.files['/manual']}`;
    const page = await open('/manual');
    await page.evaluate(`
      sdk.init({ endpoint: '/events', plugins: [plugins.resourceErrors()] });
      const add = (tag, props) => document.body.append(Object.assign(document.createElement(tag), props));
      add('script', { src: '/a.js?v=1' });
      add('link', { rel: 'stylesheet', href: '/b.css' });
      add('img', { src: '/c.png' });
      fetch('data:text/plain,private').catch(() => {})`);
    await eventually(() =>
      expect(messagesAt(site)).toEqual([
        `Failed to load <img> ${site.url}/c.png`,
        `Failed to load <link> ${site.url}/b.css`,
        `Failed to load <script> ${site.url}/a.js?v=`,
        'connect-src blocked data',
      ]),
    );
  });
});

test('stacks are 30 frames deep unless the app or the option says otherwise, until close', async ({
  open,
}) => {
  const page = await open('/manual');
  const limits = await page.evaluate(`(async () => {
    const limits = [];
    for (const [own, stackTraceLimit] of [[10], [10, 50], [10, false], [15]]) {
      Error.stackTraceLimit = own;
      sdk.init({ endpoint: '/events', stackTraceLimit });
      const during = Error.stackTraceLimit;
      await sdk.close();
      limits.push([during, Error.stackTraceLimit]);
    }
    return limits;
  })()`);
  expect(limits).toEqual([
    [30, 10],
    [50, 10],
    [10, 10],
    [15, 15],
  ]);
});

test('a rejection that is handled a moment later leaves no report and a healthy session', async ({
  site,
  open,
}) => {
  site.files['/app.js'] += `
    sdk.init({ endpoint: '/events', plugins: [plugins.releaseHealth()] });
    const rejected = Promise.reject(new Error('late'));
    addEventListener('unhandledrejection', () => setTimeout(() => rejected.catch(() => {}), 5));
    addEventListener('rejectionhandled', () => (globalThis.isHandled = true));`;
  const page = await open('/manual');
  await page.waitForFunction('globalThis.isHandled');
  await page.evaluate('sdk.flush()');
  expect(site.events()).toEqual([]);
  expect(site.events('session')).toMatchObject([{ status: 'started' }]);
});
