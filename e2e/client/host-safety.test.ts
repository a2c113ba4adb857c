import { expect } from 'vitest';
import { launchChromium } from '../support/chromium';
import { eventually } from '../support/eventually';
import { htmlPage, startSite } from '../support/site';
import { chromiumTest, messagesAt } from './page';

const test = chromiumTest(() =>
  launchChromium({
    ignoreDefaultArgs: ['--disable-back-forward-cache'],
    args: ['--host-resolver-rules=MAP plain.test 127.0.0.1', '--no-proxy-server'],
  }),
);

test('init changes no global but the depth of stacks', async ({ open }) => {
  const page = await open('/manual');
  const changed = await page.evaluate(`(async () => {
    const owners = { globalThis, console, history, document, navigator, Promise, Error, JSON };
    for (const { name, prototype } of [XMLHttpRequest, EventTarget, History, Storage, Promise, Error, Function, Object]) {
      owners[name + '.prototype'] = prototype;
    }
    const survey = () => new Map([['onerror', onerror], ['onunhandledrejection', onunhandledrejection],
      ...Object.entries(owners).flatMap(([name, owner]) =>
        Object.entries(Object.getOwnPropertyDescriptors(owner)).map(([key, { value, get }]) => [name + '.' + key, get ?? value]))]);
    const before = survey();
    sdk.init({ endpoint: '/events' });
    sdk.captureException(new Error('x'));
    await sdk.flush();
    return [...survey()].filter(([key, value]) => !before.has(key) || !Object.is(before.get(key), value)).map(([key]) => key);
  })()`);
  expect(changed).toEqual(['Error.stackTraceLimit']);
});

test('close leaves no listener, observer or timer, even with events pending', async ({
  site,
  context,
  open,
}) => {
  const page = await open('/manual');
  const session = await context.newCDPSession(page);
  async function listeners() {
    const types = [];
    for (const expression of ['window', 'document', 'navigation']) {
      const { result } = await session.send('Runtime.evaluate', { expression });
      const found = await session.send('DOMDebugger.getEventListeners', {
        objectId: result.objectId,
      });
      types.push(...found.listeners.map(({ type }) => type));
    }
    return types;
  }
  await page.evaluate(`
    const live = (globalThis.live = new Set());
    for (const [start, stop] of [['setTimeout', 'clearTimeout'], ['requestIdleCallback', 'cancelIdleCallback']]) {
      const [realStart, realStop] = [window[start], window[stop]];
      window[start] = (work, delay) => {
        const handle = realStart(() => (live.delete(start + handle), work()), delay);
        live.add(start + handle);
        return handle;
      };
      window[stop] = (handle) => (live.delete(start + handle), realStop(handle));
    }
    PerformanceObserver = class extends PerformanceObserver {
      observe(options) { live.add(this); super.observe(options); }
      disconnect() { live.delete(this); super.disconnect(); }
    }; 0`);
  const before = await listeners();

  site.fault = (response) => response.writeHead(503).end();
  await page.evaluate(`
    for (const message of ['one', 'two']) {
      sdk.init({ endpoint: '/events', plugins: [plugins.resourceErrors(), plugins.releaseHealth()] });
      sdk.captureException(message);
    }
    sdk.flush()`);
  expect(await listeners()).toContain('pagehide');
  expect(await page.evaluate('live.size')).toBeGreaterThan(0);

  await page.evaluate('sdk.close()');
  expect(await listeners()).toEqual(before);
  expect(await page.evaluate('live.size')).toBe(0);
});

test('works under a strict CSP with Trusted Types', async ({ site, context, onTestFinished }) => {
  const policy = `default-src 'none'; script-src 'self'; connect-src 'self'; require-trusted-types-for 'script'; trusted-types 'none'`;
  const watch = `violations = []; addEventListener('securitypolicyviolation', (event) => violations.push(event.effectiveDirective));`;
  const strict = await startSite({
    files: {
      '/': htmlPage(),
      '/app.js': `${watch}${site.files['/app.js']};setTimeout(() => fail('strict'))`,
    },
    headers: { 'content-security-policy': policy },
  });
  onTestFinished(strict.close);
  const page = await context.newPage();
  await page.goto(strict.url);
  await eventually(() => expect(messagesAt(strict)).toEqual(['strict']));
  expect(await page.evaluate('violations')).toEqual([]);
});

test('works on plain http', async ({ site, open }) => {
  const page = await open(site.url.replace('127.0.0.1', 'plain.test'));
  expect(await page.evaluate(`setTimeout(() => fail('plain')); typeof crypto.randomUUID`)).toBe(
    'undefined',
  );
  await eventually(() => expect(messagesAt(site)).toEqual(['plain']));
});

test('works in a sandboxed iframe, where storage throws', async ({ site, open }) => {
  site.files['/host'] = '<iframe sandbox="allow-scripts" src="/"></iframe>';
  const frame = (await open('/host')).frames()[1];
  await expect(frame.evaluate('localStorage')).rejects.toThrow('sandboxed');
  expect(await frame.evaluate(`sdk.captureException('boxed'); sdk.flush(30000)`)).toMatchObject({
    delivered: 1,
  });
});

test('listens and sends in a worker', async ({ site, open }) => {
  site.files['/worker.js'] =
    `${site.files['/app.js']};setTimeout(() => fail('thrown')); Promise.reject('rejected')`;
  const page = await open('/elsewhere');
  await page.evaluate(`void (globalThis.worker = new Worker('/worker.js', { type: 'module' }))`);
  await eventually(() => expect(messagesAt(site)).toEqual(['rejected', 'thrown']));
});

test('the page enters the back/forward cache with events pending, and resumes', async ({
  site,
  context,
  open,
}) => {
  const page = await open();
  const session = await context.newCDPSession(page);
  // Playwright loses track of a restored page, so this one is read over the protocol.
  const read = async (expression) =>
    (await session.send('Runtime.evaluate', { expression })).result.value;
  site.fault = (response) => response.writeHead(503).end();
  await page.evaluate(`addEventListener('pageshow', ({ persisted }) => (globalThis.restored = persisted));
    sdk.captureException('before'); sdk.flush()`);
  await page.goto('/elsewhere');
  site.fault = undefined;
  await read('history.back()');
  await eventually(async () => expect(await read('globalThis.restored')).toBe(true));
  await read(`sdk.captureException('after')`);
  await eventually(() => expect(messagesAt(site)).toEqual(['after', 'before']));
});

test('our own failures never reach the page or the report', async ({ site, open }) => {
  site.files['/manual'] =
    `<meta http-equiv="Content-Security-Policy" content="connect-src 'none'">${site.files['/manual']}`;
  const page = await open('/manual');
  const surfaced = [];
  page.on('pageerror', (error) => surfaced.push(error));
  const result = await page.evaluate(`(async () => {
    let calls = 0;
    Storage.prototype.setItem = Storage.prototype.getItem = () => fail('storage');
    sdk.init({
      endpoint: '/events',
      headers: () => (calls++ % 2 ? {} : fail('headers')),
      plugins: [() => fail('plugin'), async () => fail('async plugin'), plugins.resourceErrors()],
    });
    sdk.captureException('the only one');
    const violated = new Promise((resolve) => addEventListener('securitypolicyviolation', resolve));
    for (let attempt = 0; attempt < 4; attempt++) await sdk.flush();
    await violated;
    return sdk.flush();
  })()`);
  expect(result).toEqual({ delivered: 0, pending: 1, dropped: 0 });
  expect(surfaced).toEqual([]);
});

test('a transport that reports its own failure cannot hang a page that is being left', async ({
  open,
}) => {
  const page = await open('/manual');
  const calls = await page.evaluate(`(async () => {
    let calls = 0;
    sdk.init({
      async transport() {
        for (let step = 0; step < 20; step++) await null;
        if (++calls < 2000) sdk.captureException(new Error('signed out'));
        throw new Error('signed out');
      },
    });
    sdk.captureException('first');
    dispatchEvent(new PageTransitionEvent('pagehide'));
    await new Promise((resolve) => setTimeout(resolve));
    return calls;
  })()`);
  expect(calls).toBeGreaterThan(1);
  expect(calls).toBeLessThan(2000);
});
