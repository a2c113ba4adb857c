import { afterAll, beforeAll, describe } from 'vitest';
import { registration } from '../../packages/bundler/src/stamp';
import { eventually } from '../support/eventually';
import { startSite, type Site } from '../support/site';
import { chromiumTest } from './page';

const test = chromiumTest();
const STAMP = registration('0aaaaaaa-0000-4000-8000-000000000000');

const WIDGET = `globalThis.widget = {
  fail: (message = 'widget', cause) => { throw new Error(message, { cause }); },
  later: (...args) => setTimeout(() => widget.fail(...args)),
  load: () => setTimeout(() => fetch('/dropped')),
  deep: (depth) => (depth ? [depth - 1].map(widget.deep) : widget.fail()),
  storm() { for (let at = 0; at < 700; at++) reportError(new Error('widget ' + at)); },
};`;

let vendor: Site;
beforeAll(async () => {
  const files = { '/widget.js': WIDGET, '/stamped.js': STAMP };
  vendor = await startSite({ files, headers: { 'access-control-allow-origin': '*' } });
});
afterAll(() => vendor.close());

/** Runs `code` as an unstamped chunk of an app that has a widget from another origin. */
async function reportsOf({ site, open }, code, { options = '', stamp = STAMP, html = '' } = {}) {
  site.fileFault = (response, path) => path === '/dropped' && response.destroy();
  site.files['/app.js'] = `${stamp}\n${site.files['/app.js']}`;
  site.files['/start.js'] = `sdk.init({ endpoint: '/events', ${options} });
    globalThis.heard = Promise.race(['error', 'unhandledrejection'].map(
      (type) => new Promise((resolve) => addEventListener(type, () => setTimeout(resolve)))));
    ${code}`;
  site.files['/manual'] = `<!doctype html>
    <script crossorigin src="${vendor.url}/widget.js"></script>
    <script src="/app.js"></script><script src="/start.js"></script>${html}`;
  const page = await open('/manual');
  await page.evaluate('heard.then(() => sdk.flush())');
  return site.events();
}

describe.concurrent("other people's scripts", () => {
  const stampedVendor = () => `<script crossorigin src="${vendor.url}/stamped.js"></script>`;

  test.for([
    ['a script from another origin', 'widget.later()'],
    ['its rejection', 'Promise.resolve().then(widget.fail)'],
    ["a script at the page's URL", '', { html: '<script>null.bridge</script>' }],
    [
      'a script under its own scheme',
      String.raw`(0, eval)('setTimeout(() => null.bridge)\n//# sourceURL=iabjs://logger')`,
    ],
    [
      'by hand, with no debug IDs',
      'widget.later()',
      { stamp: '', options: 'ownUrls: [location.origin + "/"]' },
    ],
    ['a fetch that we wrap', 'widget.load()', { options: 'plugins: [plugins.requests()]' }],
  ] as any[])('third-party: %s', async ([, code, setting], { site, open, expect }) => {
    const events = await reportsOf({ site, open }, code, setting);
    expect(events).toMatchObject([{ category: 'third-party' }]);
    expect(events[0].exceptions[0].stack).not.toContain('/app.js');
  });

  test.for([
    ['a stamped chunk', `setTimeout(fail, 0, 'own')`],
    ['a chunk that was not stamped', 'setTimeout(() => null.own)'],
    ["a frame of the app's below the widget's", 'setTimeout(() => widget.fail())'],
    ["a cause with a frame of the app's", `widget.later('widget', new Error('own'))`],
    ['no stack', `Promise.reject('text')`],
    ['a stack that was cut off', 'setTimeout(() => widget.deep(50))'],
    ['no debug IDs in the build', 'widget.later()', { stamp: '' }],
  ] as any[])("the app's: %s", async ([, code, setting], { site, open, expect }) => {
    const events = await reportsOf({ site, open }, code, setting);
    expect(events.map(({ category }) => category)).toEqual([undefined]);
  });

  test("a vendor's debug IDs say nothing of the app", async ({ site, open, expect }) => {
    const html = `${stampedVendor()}<script>null.own</script>`;
    const events = await reportsOf({ site, open }, '', { stamp: '', html });
    expect(events.map(({ category }) => category)).toEqual([undefined]);
  });

  test('our wrapper gets nothing past denyUrls', async ({ site, open, expect }) => {
    const options = `plugins: [plugins.requests()], denyUrls: ['/widget.js']`;
    expect(await reportsOf({ site, open }, 'widget.load()', { options })).toEqual([]);
  });

  test("a storm uses up none of the app's allowance, and crashes no session", async ({
    site,
    open,
    expect,
  }) => {
    const code = `setTimeout(widget.storm);
      setTimeout(() => { for (let at = 0; at < 150; at++) sdk.captureMessage('own ' + at); });`;
    const events = await reportsOf({ site, open }, code, {
      options: 'plugins: [plugins.releaseHealth()]',
    });
    expect(events.filter(({ category }) => !category)).toHaveLength(150);
    const shed = site.batches.reduce((sum, { dropped }) => sum + (dropped?.['rate-limit'] ?? 0), 0);
    expect(shed).toBeGreaterThan(600);
    expect(events.length + shed).toBe(850);
    expect(site.events('session').map(({ status }) => status)).toEqual(['started']);
  });
});

describe.concurrent('a worker', () => {
  async function run({ site, open }, inWorker: string) {
    site.files['/worker.js'] = `${inWorker}
      function crunch() { throw new RangeError('No rows'); }
      for (let at = 0; at < 2; at++) setTimeout(() => crunch());`;
    const page = await open();
    // The page's rejection is held as long as the echo, and leaves after it.
    await page.addScriptTag({
      content: `const worker = new Worker('/worker.js');
        let errors = 0;
        worker.onerror = () => { if (++errors === 2) setTimeout(() => Promise.reject('end')); };`,
    });
    const isEnd = ({ source }) => source === 'unhandledrejection';
    await eventually(() => site.events().find(isEnd).id);
    return site.events().filter((event) => !isEnd(event));
  }
  const total = (events) => events.reduce((sum, { count }) => sum + count, 0);
  const INIT = `importScripts('/app.js');`;

  test('reports each error once, with its stack', async ({ site, open, expect }) => {
    const events = await run({ site, open }, INIT);
    expect(total(events)).toBe(2);
    for (const { exceptions } of events) expect(exceptions[0].stack).toContain('crunch');
  });

  test.for([
    ['has no client', ''],
    ['may not send', `${INIT} sdk.setConsent(false);`],
  ])('that %s leaves it to the page', async ([, inWorker], { site, open, expect }) => {
    const events = await run({ site, open }, inWorker);
    expect(total(events)).toBe(2);
    expect(events[0].exceptions[0].message).toBe('Uncaught RangeError: No rows');
  });
});

test("each micro-frontend's errors reach its own client, and the rest the shell's", async ({
  site,
  open,
  expect,
}) => {
  for (const name of ['cart', 'search', 'other']) {
    site.files[`/${name}/entry.js`] = `globalThis.${name} = {
      click: () => { throw new Error('${name}'); },
      reject: async () => { throw new Error('${name} rejects'); },
      call: (callback) => callback(),
    };`;
  }
  const page = await open('/manual');
  for (const name of ['cart', 'search', 'other'])
    await page.addScriptTag({ url: `/${name}/entry.js` });
  await page.evaluate(`(async () => {
    const clientFor = (release, ownUrls) => ({ endpoint: '/events', storage: release, release, ownUrls });
    const clients = [
      sdk.init(clientFor('shell')),
      sdk.createClient(clientFor('cart', ['/cart/'])),
      sdk.createClient(clientFor('search', [/\\/search\\//])),
    ];
    const turn = () => new Promise((resolve) => setTimeout(resolve, 20));
    for (const task of [cart.click, search.reject, other.click]) setTimeout(task);
    setTimeout(cart.call, 0, search.click);
    await new Promise((resolve) => addEventListener('unhandledrejection', resolve));
    await turn();
    await clients[1].close();
    setTimeout(cart.click);
    await turn();
    await Promise.all(clients.map((client) => client.flush()));
  })()`);
  expect(
    site
      .events()
      .map(({ release, exceptions }) => `${release}: ${exceptions[0].message}`)
      .sort(),
  ).toEqual([
    'cart: cart',
    'search: search',
    'search: search rejects',
    'shell: cart',
    'shell: other',
  ]);
});

test.for([
  ['is read-only', `Object.defineProperty(window, 'fetch', { writable: false })`],
  [
    'has a setter that throws',
    `Object.defineProperty(window, 'fetch', { get: () => send, set() { throw new Error('No'); } })`,
  ],
  ['was taken earlier', ''],
])('requests() leaves a breadcrumb where fetch %s', async ([, harden], { site, open, expect }) => {
  const page = await open('/manual');
  await page.evaluate(`(async () => {
    const send = fetch;
    ${harden};
    sdk.init({ endpoint: '/events', plugins: [plugins.requests()] });
    await (await send('/elsewhere')).text();
    await (await fetch('/elsewhere?second')).text();
    sdk.captureMessage('after');
    await sdk.flush();
  })()`);
  expect(
    site
      .events()[0]
      .breadcrumbs.map(({ data }) => data.url)
      .sort(),
  ).toEqual([`${site.url}/elsewhere`, `${site.url}/elsewhere?second`]);
});
