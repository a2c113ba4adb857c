import { describe } from 'vitest';
import { eventually } from '../support/eventually';
import { chromiumTest, messagesAt, pause } from './page';

const test = chromiumTest();
const storedEvents = (page) =>
  page.evaluate(`Object.values(localStorage).join().split('{"event":').length - 1`);
const idsSent = (site) => site.batches.flatMap(({ events }) => events.map(({ id }) => id));
const unavailable = (response) => response.writeHead(503).end();

describe.concurrent('every event arrives', () => {
  test('after leaving in the same tick', async ({ site, open, expect }) => {
    const page = await open();
    // With no idle time, only leaving can send it.
    const id = await page.evaluate(
      `requestIdleCallback = () => 0; location.href = '/elsewhere'; sdk.captureException('left')`,
    );
    await eventually(() => expect(site.events()).toMatchObject([{ id }]));
  });

  test('after closing the tab in the same tick', async ({ site, open, expect }) => {
    const opener = await open('/elsewhere');
    const [popup] = await Promise.all([
      opener.waitForEvent('popup'),
      opener.evaluate(`void open('/')`),
    ]);
    await popup.waitForFunction('globalThis.sdk');
    await popup.evaluate(
      `setTimeout(() => { requestIdleCallback = () => 0; close(); fail('closed'); })`,
    );
    await eventually(() => expect(messagesAt(site)).toEqual(['closed']));
  });

  for (const type of ['pagehide', 'visibilitychange']) {
    test(`when it is thrown on ${type}`, async ({ site, open, expect }) => {
      const page = await open();
      await page.evaluate(
        `addEventListener('${type}', () => fail('late')); location.href = '/elsewhere'`,
      );
      await eventually(() => expect(messagesAt(site)).toEqual(['late']));
    });
  }

  for (const usedByPage of [0, 40_000]) {
    test(`from a large burst on leaving, with ${usedByPage} B of keepalive in use`, async ({
      site,
      open,
      expect,
    }) => {
      const page = await open();
      site.fault = (response, batch) => (batch.isThePagesOwn ? 'never answered' : false);
      await page.evaluate(`
        const body = JSON.stringify({ isThePagesOwn: 'x'.repeat(${usedByPage} + 1) });
        fetch('/events', { method: 'POST', keepalive: true, body }).catch(() => {});
        requestIdleCallback = () => 0;
        for (let at = 0; at < 40; at++) sdk.captureException(new Error(at + ' big'.repeat(1024)));
        location.href = '/elsewhere'`);
      await eventually(() => expect(site.events().length).toBeGreaterThan(0));
      await page.waitForURL('**/elsewhere');
      await page.goto('/');
      await eventually(() => expect(site.events()).toHaveLength(40));
      expect(new Set(messagesAt(site)).size).toBe(40);
      await eventually(async () => expect(await storedEvents(page)).toBe(0));
    });
  }

  test('after going offline and coming back', async ({ site, context, open, expect }) => {
    const page = await open();
    await context.setOffline(true);
    await page.evaluate(`sdk.captureException('offline')`);
    // Enough failures that backoff alone would take longer than the wait below.
    for (let attempt = 0; attempt < 8; attempt++) {
      expect(await page.evaluate('sdk.flush()')).toEqual({ delivered: 0, pending: 1, dropped: 0 });
    }
    await context.setOffline(false);
    await eventually(() => expect(messagesAt(site)).toEqual(['offline']), 7000);
  });

  test('once, from two tabs that go offline, close and return together', async ({
    site,
    context,
    open,
    expect,
  }) => {
    const tabs = await Promise.all([open(), open()]);
    await context.setOffline(true);
    for (const [index, tab] of tabs.entries()) {
      await tab.evaluate(
        `for (let at = 0; at < 10; at++) sdk.captureException('tab ${index} ' + at)`,
      );
    }
    await eventually(async () => expect(await storedEvents(tabs[0])).toBe(20));
    // The driver's offline mode ends with the tab, and so misses the requests sent on closing.
    let closedAt = Infinity;
    site.fault = (response, { sentAt }) => sentAt <= closedAt && unavailable(response);
    await Promise.all(tabs.map((tab) => tab.close()));
    closedAt = Date.now();
    await context.setOffline(false);

    const [next] = await Promise.all([open(), open()]);
    await eventually(async () => expect(await storedEvents(next)).toBe(0));
    await pause(1500);
    expect(site.events()).toHaveLength(20);
    expect(idsSent(site)).toHaveLength(20);
  });

  test('once, from two open tabs that come back online together', async ({
    site,
    context,
    open,
    expect,
  }) => {
    const tabs = await Promise.all([open(), open()]);
    await context.setOffline(true);
    for (const [index, tab] of tabs.entries())
      await tab.evaluate(`sdk.captureException('tab ${index}')`);
    await eventually(async () => expect(await storedEvents(tabs[0])).toBe(2));
    // Each has now seen the other's events, and failed to send its own.
    await Promise.all(tabs.map((tab) => tab.evaluate('sdk.flush()')));
    await context.setOffline(false);
    await eventually(async () => expect(await storedEvents(tabs[0])).toBe(0));
    await pause(1500);
    expect(messagesAt(site)).toEqual(['tab 0', 'tab 1']);
    expect(idsSent(site)).toHaveLength(2);
  });

  const faults = {
    '503': unavailable,
    'a reset connection': (response) => response.socket.resetAndDestroy(),
  };
  for (const [name, fault] of Object.entries(faults)) {
    test(`after ${name}`, async ({ site, open, expect }) => {
      const page = await open();
      site.fault = (response) => (site.requests.length < 3 ? fault(response) : false);
      const id = await page.evaluate(`sdk.captureException('retried')`);
      await eventually(() => expect(idsSent(site)).toEqual([id]));
    });
  }

  test('after a request that is never answered', async ({ site, open, expect }) => {
    const page = await open();
    await page.clock.install();
    site.fault = () => site.requests.length === 1;
    const id = await page.evaluate(`sdk.captureException('hung')`);
    await eventually(() => expect(site.requests).toHaveLength(1));
    await page.clock.fastForward(12_000);
    await eventually(() => expect(idsSent(site)).toEqual([id]));
  });

  const waits = { seconds: () => '3', date: () => new Date(Date.now() + 4000).toUTCString() };
  for (const [name, header] of Object.entries(waits)) {
    test(`after 429, no sooner than Retry-After in ${name}`, async ({ site, open, expect }) => {
      const page = await open();
      site.fault = (response) =>
        site.requests.length === 1 && response.writeHead(429, { 'retry-after': header() }).end();
      await page.evaluate(`sdk.captureException('limited'); sdk.flush().then(() => sdk.flush())`);
      await eventually(() => expect(messagesAt(site)).toEqual(['limited']));
      expect(site.requests[1].at - site.requests[0].at).toBeGreaterThan(2900);
    });
  }

  test('when storage is full, with the keys of the app untouched', async ({
    site,
    open,
    expect,
  }) => {
    const page = await open();
    const fingerprint = `Object.entries(localStorage).map(([key, value]) => key + value.length).sort().join()`;
    const before = await page.evaluate(`
      for (let size = 2 ** 22; size >= 1; size /= 2) try { localStorage.setItem(size, 'x'.repeat(size)); } catch {}
      ${fingerprint}`);
    site.fault = (response) => site.requests.length === 1 && unavailable(response);
    await page.evaluate(`sdk.captureException('no room')`);
    await eventually(() => expect(messagesAt(site)).toEqual(['no room']));
    expect(await page.evaluate(fingerprint)).toBe(before);
  });
});

describe('on its own, since it counts on real time, an event arrives', () => {
  test('after the tab is killed while the endpoint is down', async ({
    site,
    context,
    open,
    expect,
  }) => {
    const page = await open();
    const [session, next] = await Promise.all([context.newCDPSession(page), open('/elsewhere')]);
    site.fault = unavailable;
    const id = await page.evaluate(`sdk.captureException('killed')`);
    await page.evaluate('new Promise((resolve) => setTimeout(resolve, 1000))');
    const crashed = page.waitForEvent('crash');
    session.send('Page.crash').catch(() => {});
    await crashed;
    site.fault = undefined;
    await next.goto('/');
    await eventually(() => expect(site.events()).toMatchObject([{ id }]));
  });
});

describe('batching', () => {
  test('stores and sends by its deadlines on a page that is never idle', async ({
    site,
    open,
    expect,
  }) => {
    const page = await open('/manual');
    // Virtual time, so that a busy machine cannot move the deadlines.
    await page.clock.install();
    await page.clock.pauseAt(Date.now() + 60_000);
    await page.evaluate(`
      requestIdleCallback = (work, { timeout }) => setTimeout(work, timeout);
      cancelIdleCallback = clearTimeout;
      sdk.init({ endpoint: '/events' });
      sdk.captureException('first')`);
    site.fault = () => true;
    expect(await storedEvents(page)).toBe(0);
    await page.clock.runFor(300);
    await page.evaluate(`sdk.captureException('second')`);
    await page.clock.runFor(500);
    expect(await storedEvents(page)).toBe(2);
    await page.clock.runFor(1500);
    await eventually(() => expect(site.requests).toHaveLength(2));
  });

  test('sends while the main thread is kept busy', async ({ site, open, expect }) => {
    const page = await open();
    await page.evaluate(`
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => { for (const end = Date.now() + 20; Date.now() < end; ); port2.postMessage(0); };
      port2.postMessage(0);
      sdk.captureException('busy')`);
    await eventually(() => expect(messagesAt(site)).toEqual(['busy']));
  });

  test('10,000 uncaught throws cost a handful of requests', async ({ site, open, expect }) => {
    const page = await open();
    await page.evaluate(`
      addEventListener('error', (event) => event.preventDefault());
      addEventListener('storm', () => fail('storm'));
      (async () => {
        for (let round = 0; round < 20; round++) {
          for (let at = 0; at < 500; at++) dispatchEvent(new Event('storm'));
          await new Promise((resolve) => setTimeout(resolve, 20));
        }
      })()`);
    expect(await page.evaluate('sdk.flush(30000)')).toEqual({
      delivered: 10_000,
      pending: 0,
      dropped: 0,
    });
    expect(site.events().reduce((sum, { count }) => sum + count, 0)).toBe(10_000);
    expect(site.requests.length).toBeLessThanOrEqual(7);
  });
});
