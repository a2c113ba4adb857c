import * as eager from 'firebreak';
import * as lazy from 'firebreak/lazy';
import { describe, expect } from 'vitest';
import { eventually } from '../support/eventually';
import { holdEngine, isEngine, lazyFiles, removeEngine } from './lazy-site';
import { chromiumTest, messagesAt, pause } from './page';

const test = chromiumTest();
const INIT = `sdk.init({ endpoint: '/events', release: '7' });`;
const allSent = (site) => site.batches.flatMap(({ events }) => events);

test('it has the functions of the eager entry, and on a server its init does nothing', async () => {
  expect(Object.keys(lazy).sort()).toEqual(Object.keys(eager).sort());
  lazy.init({ transport: () => Promise.reject(new Error('Nothing may be sent')) });
  expect(lazy.captureException(new Error('on the server'))).toHaveLength(32);
  expect(await lazy.flush()).toEqual({ delivered: 0, pending: 0, dropped: 0 });
});

describe.concurrent('until the engine is there', () => {
  test('calls keep their order, ids, times, scope and URL', async ({ site, open, expect }) => {
    site.files = await lazyFiles(`
      sdk.setTags({ before: 'init' });
      ${INIT}
      const user = { id: 'first' };
      sdk.setUser(user);
      sdk.addBreadcrumb({ message: 'one' });
      const extra = { step: 1 };
      globalThis.ids = [sdk.captureException(new Error('one'), { extra })];
      user.id = extra.step = 'changed';
      sdk.setUser({ id: 'second' });
      history.pushState(null, '', '/second');
      ids.push(sdk.captureMessage('two'));
      globalThis.capturedBy = Date.now();
      fail('three');`);
    const release = holdEngine(site);
    const page = await open();
    await page.waitForFunction('Date.now() > capturedBy + 20');
    release();
    expect(await page.evaluate('sdk.flush()')).toEqual({ delivered: 3, pending: 0, dropped: 0 });

    const [[one, two], capturedBy] = await page.evaluate('[ids, capturedBy]');
    const events = site.events().filter(({ reduced }) => !reduced);
    expect(events).toMatchObject([
      {
        id: one,
        user: { id: 'first' },
        extra: { step: 1 },
        url: `${site.url}/`,
        tags: { before: 'init' },
        breadcrumbs: [{ message: 'one' }],
      },
      { id: two, user: { id: 'second' }, url: `${site.url}/second`, level: 'info' },
      { source: 'onerror', handled: false, release: '7', exceptions: [{ message: 'three' }] },
    ]);
    expect(events[1].timestamp).toBeLessThanOrEqual(capturedBy);
    expect(events[1].exceptions[0].stack).toContain('/stdin.js');
  });

  test('an error has the clicks, navigations and requests that led to it', async ({
    site,
    open,
    expect,
  }) => {
    site.files = await lazyFiles(`${INIT}
      document.body.innerHTML = '<form id="cart"><button type="button" name="pay">Secret</button></form>';
      document.querySelector('button').onclick = async () => {
        history.pushState(null, '', '/cart');
        history.pushState(null, '', '/pay?card=1');
        await (await fetch('/missing')).text();
        sdk.captureException({ message: 'Not found' });
        history.pushState(null, '', '/sorry');
      };`);
    const release = holdEngine(site);
    const page = await open();
    await page.click('button');
    await page.waitForURL('/sorry');
    release();
    await page.evaluate(
      `sdk.flush().then(() => document.body.click()).then(() => sdk.captureMessage('later')).then(() => sdk.flush())`,
    );

    const [early, later] = allSent(site).filter(({ reduced }) => !reduced);
    const before = [
      { category: 'click', message: 'form#cart button[name="pay"][type="button"]' },
      { data: { from: `${site.url}/`, to: `${site.url}/cart` } },
      { data: { to: `${site.url}/pay?card=` } },
      { data: { url: `${site.url}/missing`, status: 404 } },
    ];
    expect(early).toMatchObject({ breadcrumbs: before, request: { status: 404 } });
    expect(later.breadcrumbs).toMatchObject([
      ...before,
      { data: { to: `${site.url}/sorry` } },
      { message: 'body' },
    ]);
  });

  test("a micro-frontend's client gets its own errors, and no other does", async ({
    site,
    open,
    expect,
  }) => {
    site.files = await lazyFiles(`${INIT}
      globalThis.remote = sdk.createClient({ endpoint: '/events', release: 'remote', ownUrls: ['/remote.js'] });
      fail('shell');`);
    site.files['/remote.js'] = `throw new Error('remote')`;
    const release = holdEngine(site);
    const page = await open();
    await page.addScriptTag({ url: '/remote.js' });
    release();
    await page.evaluate('Promise.all([sdk.flush(), remote.flush()])');
    const full = allSent(site).filter(({ reduced }) => !reduced);
    expect(full.map(({ release, exceptions }) => [release, exceptions[0].message]).sort()).toEqual([
      ['7', 'shell'],
      ['remote', 'remote'],
    ]);
  });

  test('one failure has one id, and an answer to a repeat finds its event', async ({
    site,
    open,
    expect,
  }) => {
    site.files = await lazyFiles(`${INIT}
      const [first, repeat] = [1, 2].map(() => new Error('again'));
      globalThis.ids = [sdk.captureException(first), sdk.captureException(first, { source: 'boundary' })];
      globalThis.repeatId = sdk.captureException(repeat);`);
    const page = await open();
    await page.evaluate(
      `sdk.flush().then(() => sdk.captureFeedback({ eventId: repeatId, message: 'hm' })).then(() => sdk.flush())`,
    );
    const [id, again] = await page.evaluate('ids');
    expect(again).toBe(id);
    expect(site.events()).toMatchObject([{ id, count: 2, source: 'boundary' }]);
    expect(site.events('feedback')).toMatchObject([{ errorId: id }]);
  });

  test('a storm is bounded and counted, and a late handler takes its rejection back', async ({
    site,
    open,
    expect,
  }) => {
    site.files = await lazyFiles(`${INIT}
      const rejected = Promise.reject(new Error('late'));
      setTimeout(() => {
        rejected.catch(() => {});
        setTimeout(() => {
          for (let at = 0; at < 1500; at++) sdk.captureException(new Error('storm'));
          globalThis.isOver = true;
        }, 50);
      }, 20);`);
    const release = holdEngine(site);
    const page = await open();
    await page.waitForFunction('globalThis.isOver');
    release();
    expect(await page.evaluate('sdk.flush()')).toEqual({
      delivered: 998,
      pending: 0,
      dropped: 502,
    });
  });

  test('plugins run at once, and others and a transport come with the engine', async ({
    site,
    open,
    expect,
  }) => {
    site.files = await lazyFiles(`
      const transport = (batch) => fetch('/events', { method: 'POST', body: JSON.stringify(batch) });
      sdk.init({
        plugins: [(client) => void client.setTags({ early: true })],
        deferred: async () => ({ plugins: [releaseHealth()], transport }),
      });
      fail('first');`);
    await open();
    await eventually(() =>
      expect(site.events('session').map(({ status }) => status)).toEqual(['started', 'crashed']),
    );
    expect(site.events()).toMatchObject([{ tags: { early: true } }]);
  });

  test('a second init takes over, and close leaves nothing listening', async ({
    site,
    open,
    expect,
  }) => {
    site.files = await lazyFiles(`${INIT}
      sdk.setTags({ kept: true });
      sdk.captureMessage('first');
      sdk.init({ endpoint: '/events', release: '8' });
      fail('second');`);
    const page = await open();
    await page.evaluate('sdk.close()');
    await page.evaluate(`reportError(new Error('after')); sdk.flush()`);
    expect(messagesAt(site)).toEqual(['first', 'second']);
    expect(site.events().find(({ release }) => release === '8')).toMatchObject({
      count: 1,
      tags: { kept: true },
    });
    expect(await page.evaluate('Error.stackTraceLimit')).toBe(10);
  });
});

test('with no failure the engine comes on idle, and never when it is disabled', async ({
  site,
  open,
}) => {
  const asked = [];
  site.fileFault = (_, path) => (asked.push(path), false);
  site.files = await lazyFiles(`sdk.init({ endpoint: '/events', enabled: false }); fail('off')`);
  const page = await open();
  await page.evaluate(
    'new Promise((resolve) => setTimeout(() => requestIdleCallback(resolve), 100))',
  );
  expect(asked.filter(isEngine)).toEqual([]);
  site.files = await lazyFiles(INIT);
  await open();
  await eventually(() => expect(asked.filter(isEngine)).toHaveLength(1));
});

describe.concurrent('without the engine, a failure gets out in reduced form', () => {
  const SECRETS = `history.replaceState(null, '', '/invite/hunter2?code=hunter2');
    sdk.setUser({ email: 'hunter2@example.test' });
    sdk.captureException({ name: 'hunter2', message: 'hunter2' }, { extra: { hunter2: 1 } });
    fail('hunter2 at https://app.test/hunter2.js:1:2');`;

  function expectReduced(site, expect) {
    expect(site.events()).toMatchObject([
      { reduced: true, source: 'manual', exceptions: [{ name: 'Error', message: '', stack: '' }] },
      {
        reduced: true,
        source: 'onerror',
        handled: false,
        release: '7',
        count: 1,
        exceptions: [{ name: 'TypeError' }],
      },
    ]);
    expect(site.events()[1].exceptions[0].stack).toMatch(/^http:[^\n]+\/stdin\.js:\d+:\d+\n/);
    expect(JSON.stringify(site.batches)).not.toContain('hunter2');
  }

  test('when it is gone, and in full once a later try finds it', async ({ site, open, expect }) => {
    site.files = await lazyFiles(
      `addEventListener('unhandledrejection', () => (globalThis.harmed = true)); ${INIT} ${SECRETS}`,
    );
    removeEngine(site);
    const page = await open();
    await eventually(() => expectReduced(site, expect));
    expect(await page.evaluate('sdk.flush()')).toEqual({ delivered: 0, pending: 2, dropped: 0 });

    site.fileFault = undefined;
    await eventually(() => expect(allSent(site)).toHaveLength(4));
    expect(site.events()).toHaveLength(2);
    expect(await page.evaluate('globalThis.harmed')).toBeUndefined();
  });

  test('under the id that it was promised before init', async ({ site, open, expect }) => {
    site.files = await lazyFiles(
      `globalThis.id = sdk.captureException(new Error('early')); ${INIT}`,
    );
    removeEngine(site);
    const id = await (await open()).evaluate('id');
    await eventually(() => expect(site.events()).toMatchObject([{ id, reduced: true }]));
  });

  test('when it is slow', async ({ site, open, expect }) => {
    site.files = await lazyFiles(INIT + SECRETS);
    holdEngine(site);
    await open();
    await eventually(() => expectReduced(site, expect));
  });

  test('when the visitor leaves first', async ({ site, open, expect }) => {
    site.files = await lazyFiles(
      `${INIT} globalThis.leave = () => { location.href = '/elsewhere'; ${SECRETS} }`,
    );
    holdEngine(site);
    await (await open()).evaluate('setTimeout(leave)');
    await eventually(() => expectReduced(site, expect));
  });

  test('through a transport', async ({ site, open, expect }) => {
    site.files = await lazyFiles(`
      sdk.init({ release: '7', transport: (batch) => fetch('/events', { method: 'POST', body: JSON.stringify(batch) }) });
      ${SECRETS}`);
    removeEngine(site);
    await open();
    await eventually(() => expectReduced(site, expect));
  });

  test.for([
    ['an endpoint', INIT],
    [
      'a deferred transport',
      `const post = (batch) => fetch('/events', { method: 'POST', body: JSON.stringify(batch) });
      const transport = Object.assign(post, { destination: '/events' });
      sdk.init({ release: '7', deferred: async () => ({ transport }) });`,
    ],
  ])(
    'on the next visit, if the tab is closed offline, to %s',
    async ([, init], { site, context, open, expect }) => {
      site.files = await lazyFiles(`${init} globalThis.crash = () => { ${SECRETS} }`);
      holdEngine(site);
      const page = await open();
      await context.setOffline(true);
      await page.evaluate(`new Promise((resolve) => { onerror = resolve; setTimeout(crash); })`);
      await page.close();
      await context.setOffline(false);
      site.fileFault = undefined;
      const next = await open();
      await eventually(() => expectReduced(site, expect));
      await next.waitForFunction('localStorage.length === 0');
    },
  );

  test('and what was stored gives way to the full event', async ({ site, open, expect }) => {
    site.files = await lazyFiles(`${INIT} fail('in full');`);
    site.fault = (response) => response.writeHead(503).end();
    removeEngine(site);
    const page = await open();
    await eventually(() => expect(site.requests).toHaveLength(1));
    expect(await page.evaluate('localStorage.length')).toBe(1);
    site.fault = site.fileFault = undefined;
    await page.waitForFunction('localStorage.length === 0');
    await eventually(() =>
      expect(allSent(site)).toMatchObject([{ exceptions: [{ message: 'in full' }] }]),
    );
  });

  for (const [name, source] of Object.entries({
    beforeSend: `sdk.init({ endpoint: '/events', beforeSend: () => null });`,
    'no consent': `sdk.init({ endpoint: '/events', consent: false });`,
    'withdrawn consent': `${INIT} sdk.captureException('x'); sdk.setConsent(false);`,
    enabled: `sdk.init({ endpoint: '/events', enabled: false });`,
    sampling: `sdk.init({ endpoint: '/events', sampleRate: 0 });`,
    close: `${INIT} sdk.close();`,
  })) {
    test(`but not against ${name}`, async ({ site, open, expect }) => {
      site.files = await lazyFiles(
        `${source} sdk.captureException(new Error('held')); fail('back');`,
      );
      removeEngine(site);
      const page = await open();
      await page.evaluate('sdk.flush()');
      await page.goto('/elsewhere');
      expect(await page.evaluate('localStorage.length')).toBe(0);
      await pause(200);
      expect(site.requests).toEqual([]);
    });
  }
});
