import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ENGINES, launchEngine, type Engine } from '../support/engines';
import { reportsOf, startApi } from './api';

let api: Awaited<ReturnType<typeof startApi>>;
beforeAll(async () => void (api = await startApi()));
afterAll(() => api.close());

/** What an app can see of fetch and XHR. */
const OBSERVE = `async () => {
  const seen = [fetch, XMLHttpRequest.prototype.open, XMLHttpRequest.prototype.send].map(
    (method) => [method.name, method.length, /native code/.test(method)],
  );
  const request = new Request('/api/a', { method: 'POST', body: 'x' });
  const response = await fetch(request);
  seen.push(response.status, response.bodyUsed, await response.text(), Object.keys(response));
  for (const call of [() => fetch(), () => fetch('http://['), () => fetch('/api/a?drop'), () => new XMLHttpRequest().send()]) {
    try { await call(); } catch ({ name, message }) { seen.push(name, message); }
  }
  const xhr = new XMLHttpRequest();
  for (const type of ['readystatechange', 'load', 'loadend']) xhr.addEventListener(type, () => seen.push(type + xhr.readyState));
  xhr.open('GET', '/api/a', false);
  xhr.send();
  return JSON.stringify([seen, Object.keys(xhr), xhr.responseText]);
}`;

describe.each(ENGINES)('requests() in %s', (name) => {
  let engine: Engine;
  beforeAll(async () => void (engine = await launchEngine(name)));
  afterAll(() => engine?.close());

  async function run(code: string): Promise<any[]> {
    await engine.goto(api.url);
    const script = `self.reports = ${reportsOf(code, 'plugins: [plugins.requests()]')}`;
    await engine.evaluate(`(self.original = fetch, void document.head.append(
      Object.assign(document.createElement('script'), { text: ${JSON.stringify(script)} })))`);
    return engine.evaluate('reports');
  }

  test('the breadcrumb is there when the app throws without reading the body', async () => {
    const events = await run(`
      await unhandled(fetch('/api/a', { method: 'delete' }).then(() => { throw new Error('Bad answer'); }));
      const xhr = new XMLHttpRequest();
      xhr.onreadystatechange = () => { if (xhr.readyState === 2) throw new Error('Bad status'); };
      xhr.open('PUT', '/api/b?status=409');
      xhr.send();
      await next('error')`);
    const fetched = { data: { method: 'DELETE', url: `${api.url}/api/a`, status: 500 } };
    const sent = { data: { method: 'PUT', url: `${api.url}/api/b?status=`, status: 409 } };
    expect(events.map(({ breadcrumbs }) => breadcrumbs)).toMatchObject([
      [fetched],
      [fetched, sent],
    ]);
  });

  test('a failed fetch is still unhandled, and an aborted one is cancelled', async () => {
    const events = await run(`
      await unhandled(fetch('/api/a?drop'));
      const controller = new AbortController();
      fetch('/api/a?hang', { signal: controller.signal });
      await unhandled(controller.abort())`);
    expect(events).toMatchObject([
      { category: 'network', breadcrumbs: [{ data: { method: 'GET', status: 0 } }] },
      { category: 'cancelled' },
    ]);
  });

  test('the app sees no difference, and closing undoes it', async () => {
    await run(`self.wrapped = [fetch !== original, await (${OBSERVE})()]`);
    expect(await engine.evaluate('fetch === original')).toBe(true);
    expect(await engine.evaluate('wrapped')).toEqual([
      true,
      await engine.evaluate(`(${OBSERVE})()`),
    ]);
  });

  test('its own requests leave no breadcrumb', async () => {
    const events = await run(`sdk.captureMessage('a'); await sdk.flush(); sdk.captureMessage('b')`);
    expect(events.map(({ breadcrumbs }) => breadcrumbs)).toEqual([undefined, undefined]);
  });
});
