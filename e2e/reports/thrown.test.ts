import { describe, expect, test } from 'vitest';
import { chromiumReports, headline } from './page';

const run = chromiumReports();

describe('events', () => {
  const loadImage = `await unhandled(new Promise((_, reject) => {
    document.body.append(Object.assign(new Image(), { onerror: reject, src: '/hero.png?sig=x' }));
  }))`;

  test.each(['', 'plugins: [plugins.resourceErrors()]'])(
    "an image's error event is one report that names the URL (%s)",
    async (options) => {
      const events = await run(loadImage, { options });
      expect(events).toMatchObject([{ count: 1, handled: false }]);
      expect(headline(events[0])).toMatch(
        /^ResourceError: Failed to load <img> .*\/hero\.png\?sig=$/,
      );
    },
  );

  test("a socket's error event names the URL", async () => {
    const [event] = await run(`await unhandled(new Promise((_, reject) => {
      new WebSocket(location.origin.replace('http', 'ws') + '/live').onerror = reject;
    }))`);
    expect(headline(event)).toMatch(/Failed to load <WebSocket> ws:.*\/live$/);
  });

  test.each([
    ['error', `setTimeout(() => { throw new RangeError('once') })`],
    ['unhandledrejection', `Promise.reject(new RangeError('once'))`],
  ])("the window's %s event, passed on by the app, is the error in it", async (type, code) => {
    const events = await run(`${code}; sdk.captureException(await next('${type}'))`);
    expect(events.map(headline)).toEqual(['RangeError: once']);
    expect(events[0].count).toBe(1);
  });

  test("a worker's error event has its position, and is reported once", async () => {
    const events = await run(`
      const worker = new Worker(URL.createObjectURL(new Blob(['\\nnull.x'])));
      worker.onerror = (event) => void sdk.captureException(event);
      await next('error')`);
    expect(events).toMatchObject([
      { count: 1, exceptions: [{ stack: expect.stringMatching(/^ +at blob:.*:2:\d+$/) }] },
    ]);
    expect(headline(events[0])).toMatch(/^TypeError: Cannot read properties of null/);
  });

  test("an IndexedDB request's error event is its exception", async () => {
    const [event] = await run(`
      await new Promise((resolve) => (indexedDB.open('db', 2).onsuccess = ({ target }) => resolve(target.result.close())));
      await unhandled(new Promise((_, reject) => (indexedDB.open('db', 1).onerror = reject)))`);
    expect(headline(event)).toMatch(/^VersionError: /);
  });
});

test('console calls are formatted, and each has its own place', async () => {
  const events = await run(
    `function save() { console.error('%cNo %s for %o: %d%%', 'color: red', 'stock', { password: 'x' }, 7.5, 'left'); }
    save()`,
    { options: 'plugins: [plugins.consoleCapture()]' },
  );
  expect(events.map(headline)).toEqual(['Message: No stock for {…}: 7% left']);
  expect(events[0].exceptions[0].stack).toMatch(/^Error\n +at save /);
  expect(events[0].extra).toEqual({ arguments: [{ password: '[redacted]' }] });
});

test.each([
  [
    '<div class="flex"><button class="inline-flex items-center" data-testid="save"><span class="mx-2" x>Ann</span></button></div>',
    'div#root button[data-testid="save"]',
  ],
  [
    '<form id="pay"><p><input name="id"><input x type="radio" name="plan" value="Ann"></form>',
    'div#root form#pay input[name="plan"][type="radio"]',
  ],
  ['<li role="tab" aria-label="Ann"><b><i><u x>Ann</u></i></b></li>', 'div#root li[role="tab"]'],
])('a click names the control in %s', async (html, selector) => {
  const [event] = await run(`
    root.innerHTML = '${html}';
    root.querySelector('[x]').click();
    sdk.captureMessage('clicked')`);
  expect(event.breadcrumbs).toMatchObject([{ category: 'click', message: selector }]);
});

test('the code of an invitation is masked everywhere, and kept parameters stay', async () => {
  const [event] = await run(
    `await axios.get('/api' + location.pathname).catch(() => {});
    history.pushState(null, '', '/list?page=2&filter={bad&q=cats');
    sdk.captureMessage('joined')`,
    {
      path: '/invite/9f2c41d7e0b85a63c1d94e7f20ab5c68',
      options: `scrub: { keepParams: ['page', 'filter'] }, plugins: [plugins.requests()]`,
    },
  );
  expect(event.url).toMatch(/\/list\?page=2&filter=\{bad&q=$/);
  expect(JSON.stringify(event.breadcrumbs).match(/invite\/\[redacted]/g)).toHaveLength(2);
  expect(JSON.stringify(event)).not.toContain('9f2c41');
});

describe('noise', () => {
  const crash = `setTimeout(() => { throw new Error('crash') }); await next('error')`;

  test("a crawler's error is labelled, and a headless browser's is not", async () => {
    const userAgent = 'Mozilla/5.0 (compatible; Googlebot/2.1) Chrome/140.0.0.0 Safari/537.36';
    expect((await run(crash, { userAgent }))[0].category).toBe('bot');
    expect((await run(crash))[0].category).toBeUndefined();
  });

  test("so is the rejection that Outlook's link scanner leaves", async () => {
    const [event] = await run(
      `await unhandled(Promise.reject('Object Not Found Matching Id:2, MethodName:update, ParamCount:4'))`,
    );
    expect(event.category).toBe('bot');
  });
});
