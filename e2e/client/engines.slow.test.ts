import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { ENGINES, launchEngine, type Engine } from '../support/engines';
import { eventually } from '../support/eventually';
import { startSite, type Site } from '../support/site';
import { messagesAt, sdkFiles, sdkScript } from './page';

const unavailable = (response) => response.writeHead(503).end();

describe.each(ENGINES)('%s', (name) => {
  let engine: Engine;
  let script: string;
  let site: Site;

  /** Runs as the page's own script, since engines hide the errors of a driver's. */
  async function visit(source: string) {
    site.files['/app.js'] = `${script};${source}`;
    await engine.goto(`${site.url}/`);
  }

  beforeAll(async () => {
    [engine, script] = await Promise.all([launchEngine(name), sdkScript()]);
  });
  afterAll(() => engine.close());
  beforeEach(async () => {
    site = await startSite({ files: sdkFiles(script) });
  });
  afterEach(async () => {
    await engine.goto('about:blank');
    await site.close();
  });

  test('captures errors and rejections with their stacks', async () => {
    await visit(`setTimeout(() => fail('timer')); Promise.resolve().then(() => fail('promise'))`);
    await eventually(() => expect(messagesAt(site)).toEqual(['promise', 'timer']));
    expect(
      site
        .events()
        .map(({ source }) => source)
        .sort(),
    ).toEqual(['onerror', 'unhandledrejection']);
    for (const { exceptions } of site.events())
      expect(exceptions[0].stack).toMatch(/\/app\.js:\d+:\d+/);
  });

  test('an error goes at most twice over a leave and a return, and a session update once', async () => {
    site.fault = (response) => setTimeout(() => response.writeHead(204).end(), 1000);
    await visit(`if (!location.search) {
      const client = sdk.init({ endpoint: '/events' });
      client.captureEvent({ type: 'session', status: 'started' });
      client.captureException('under way');
      client.flush();
      setTimeout(() => (location.search = 'back'), 200);
    }`);
    const sent = (type) =>
      site.requests.flatMap(({ batch }) => batch.events).filter((event) => event.type === type);
    await eventually(async () =>
      expect(await engine.evaluate('location.search + localStorage.length')).toBe('?back0'),
    );
    expect(sent('session')).toHaveLength(1);
    expect(sent('error').length).toBeOneOf([1, 2]);
  });

  test('batches a burst and counts its repeats', async () => {
    await visit(`
      for (let at = 0; at < 1000; at++) sdk.captureException(new Error('kind ' + (at % 20)));
      addEventListener('again', () => fail('uncaught'));
      for (let at = 0; at < 50; at++) dispatchEvent(new Event('again'))`);
    await eventually(() =>
      expect(site.events().map(({ count }) => count)).toEqual(Array(21).fill(50)),
    );
    expect(site.requests.length).toBeLessThanOrEqual(3);
  });

  test('categorises this engine’s wordings', async () => {
    site.fault = (response, batch) => batch.isReset === true && response.destroy();
    await visit(`(async () => {
      await import('/gone.js').catch(sdk.captureException);
      await fetch('/events', { method: 'POST', body: '{"isReset":true}' }).catch(sdk.captureException);
      root.innerHTML = '<font><font>traduit</font></font>';
      try { root.removeChild(new Text()); } catch (error) { sdk.captureException(error); }
      try { root.insertBefore(new Text(), new Text()); } catch (error) { sdk.captureException(error); }
    })()`);
    await eventually(() =>
      expect(
        site
          .events()
          .map(({ category }) => category)
          .sort(),
      ).toEqual(['chunk-load', 'network', 'translation', 'translation']),
    );
  });

  test('leaves the frames of our wrappers out of a stack', async () => {
    site.files['/widget.js'] =
      `function widget() { new XMLHttpRequest().open('GET', { toString: () => null.url }); }`;
    site.files['/'] = `<script src="/widget.js"></script>${site.files['/']}`;
    await visit(`sdk.init({ endpoint: '/events', ownUrls: ['/app.js'], plugins: [plugins.requests()] });
      setTimeout(widget)`);
    await eventually(() => expect(site.events()).toMatchObject([{ category: 'third-party' }]));
    expect(site.events()[0].exceptions[0].stack).not.toContain('/app.js');
  });

  test("reports a worker's error once, with its stack", async () => {
    site.files['/worker.js'] = `${script};setTimeout(function crunch() { fail('in a worker'); })`;
    // The rejection is held as long as the page's echo of the error, and leaves after it.
    await visit(`globalThis.worker = new Worker('/worker.js');
      worker.onerror = () => void setTimeout(() => Promise.reject('end'), 100)`);
    await eventually(() => expect(messagesAt(site)).toEqual(['end', 'in a worker']));
    expect(site.events()[0].exceptions[0].stack).toContain('crunch');
  });

  test('delivers on leaving, also what is thrown on the way out', async () => {
    await visit(`
      addEventListener('pagehide', () => fail('on pagehide'));
      globalThis.leave = () => {
        requestIdleCallback = () => 0;
        sdk.captureException('before leaving');
        location.href = '/elsewhere';
      }`);
    await engine.evaluate('void setTimeout(leave)');
    await eventually(() => expect(messagesAt(site)).toEqual(['before leaving', 'on pagehide']));
    await eventually(async () =>
      expect(await engine.evaluate('location.pathname + document.readyState')).toBe(
        '/elsewherecomplete',
      ),
    );
  });

  test('retries', async () => {
    site.fault = (response) => site.requests.length < 3 && unavailable(response);
    await visit(`sdk.captureException('retried')`);
    await eventually(() => expect(messagesAt(site)).toEqual(['retried']));
  });

  test('delivers on the next visit, under the same id', async () => {
    site.fault = unavailable;
    await visit(`sdk.captureException('stored')`);
    await eventually(() => expect(site.requests.length).toBeGreaterThan(0));
    const [{ id, sessionId }] = site.requests[0].batch.events;
    await engine.goto(`${site.url}/elsewhere`);
    // Only the next visit's batch is taken: it is the one that carries a tally.
    site.fault = (response, batch) => !batch.dropped && unavailable(response);
    await visit(`sdk.captureException('ResizeObserver loop limit exceeded')`);
    await eventually(() => expect(site.events()).toMatchObject([{ id, sessionId }]));
  });
});
