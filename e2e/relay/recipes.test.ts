import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { getRequestListener } from '@hono/node-server';
import express from 'express';
import fastify from 'fastify';
import { createHandler, toNodeListener } from 'firebreak/server';
import Database from 'libsql';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { batchOf, errorEvent, postOf } from '../../packages/server/src/fixtures/batches';
import { repoRoot } from '../support/bundle';
import { listen } from './backend';
import { docSample } from './doc-sample';

/** Imports the block of docs/own-backend.md that opens with this file name. */
async function importRecipe(name: string) {
  mkdirSync(join(repoRoot, '.tmp'), { recursive: true });
  const folder = mkdtempSync(join(repoRoot, '.tmp/recipe-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, name), docSample('own-backend.md', name));
  return import(join(folder, name));
}

const post = (url, body, headers = {}) => fetch(url, { method: 'POST', headers, body });
const json = (...events) => JSON.stringify(batchOf(events));

it.each([
  ['express-app.ts', (app) => app],
  ['hono-app.ts', (app) => getRequestListener(app.fetch, { overrideGlobalObjects: false })],
])('the recipe %s takes, refuses and defers batches', async (name, toListener) => {
  const save = vi.fn();
  vi.stubGlobal('save', save);
  const url = `${await listen(toListener((await importRecipe(name)).app))}/api/errors`;
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());

  const event = errorEvent();
  expect((await post(url, json(event))).ok).toBe(true);
  expect(save.mock.calls[0][0].events).toMatchObject([event]);
  expect((await post(url, json(errorEvent({ id: 'short' })))).status).toBe(400);
  save.mockRejectedValue(new Error('The database is down'));
  expect((await post(url, json(errorEvent()))).status).toBeGreaterThanOrEqual(500);
});

it('the recipe save.ts stores each id once, whichever replica it comes through', async () => {
  const database = new Database(':memory:');
  vi.stubGlobal('query', (sql, values = []) =>
    database.prepare(sql.replace(/\$\d/g, '?')).run(values),
  );
  const { save } = await importRecipe('save.ts');
  const [a, b] = [errorEvent({}, 'a'), errorEvent({}, 'b')];
  const reduced = (event) => ({
    ...event,
    reduced: true,
    exceptions: [{ name: 'E', message: '' }],
  });
  for (const event of [a, a, reduced(a), reduced(b), b]) {
    expect((await createHandler({ forward: save })(postOf(json(event)))).status).toBe(200);
  }
  const rows = database.prepare('SELECT body FROM events').all() as { body: string }[];
  expect(rows.map(({ body }) => JSON.parse(body).exceptions[0].message)).toEqual(['a', 'b']);
});

describe('toNodeListener', () => {
  const listenerFor = (forward) => toNodeListener(createHandler({ forward, onError() {} }));
  const leavesEmptyBody = (request, _response, next) => next(void (request.body = {}));

  it.each([
    ['express.json, which skips text/plain', express.json()],
    ['express.json for any type', express.json({ type: '*/*' })],
    ['express.text', express.text()],
    ['express.raw', express.raw({ type: '*/*' })],
    ['a parser that sets a body without reading it', leavesEmptyBody],
  ])('works behind %s', async (_name, parser) => {
    const forward = vi.fn();
    const url = await listen(express().use(parser).use('/api', listenerFor(forward)));
    const [plain, zipped] = [errorEvent({}, 'Größe'), errorEvent({}, 'Größe')];
    await post(`${url}/api`, json(plain));
    await post(`${url}/api`, gzipSync(json(zipped)), {
      'content-type': 'text/plain',
      'content-encoding': 'gzip',
    });
    expect(forward.mock.calls.map(([{ events }]) => events)).toMatchObject([[plain], [zipped]]);
  });

  it('works under Fastify, and says what to change when it is handed only the raw request', async () => {
    const forward = vi.fn();
    const listener = listenerFor(forward);
    const app = fastify();
    app.all('/handler', listener);
    app.all('/hook', { onRequest: listener }, () => {});
    app.all('/raw', (request, reply) => listener(request.raw, reply.hijack().raw));
    const url = await app.listen({ port: 0, host: '127.0.0.1' });
    onTestFinished(() => app.close());
    const log = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => log.mockRestore());

    for (const [path, body, headers] of [
      ['/handler', json(errorEvent()), {}],
      ['/handler', json(errorEvent()), { 'content-type': 'application/json' }],
      ['/hook', gzipSync(json(errorEvent())), { 'content-encoding': 'gzip' }],
    ]) {
      expect(await (await post(url + path, body, headers)).json()).toEqual({ accepted: 1 });
    }
    expect(forward).toHaveBeenCalledTimes(3);
    expect((await post(`${url}/raw`, json(errorEvent()))).status).toBe(500);
    expect(log.mock.calls).toEqual([[expect.stringContaining('With Fastify, pass `request`')]]);
  });

  it('gets its 413 through to a sender that is still writing', async () => {
    const url = await listen(listenerFor(() => {}));
    const huge = new Blob([Buffer.alloc(8e6)]);
    expect((await post(url, huge)).status).toBe(413);
    expect((await fetch(url, { method: 'POST', body: huge.stream(), duplex: 'half' })).status).toBe(
      413,
    );
    expect((await post(url, json(errorEvent()))).status).toBe(200);
  });

  it("limits a sender by its socket's address, or by what a trusted proxy says", async () => {
    const limits = { maxPerSender: 1 };
    for (const [trustProxy, expected] of [
      [false, [200, 429, 429]],
      [['loopback'], [200, 429, 200]],
    ] as any) {
      const handler = createHandler({ forward() {}, onWarning() {}, limits, trustProxy });
      const url = await listen(toNodeListener(handler));
      const statuses = [];
      for (const sender of ['192.0.2.1', '192.0.2.1', '192.0.2.2']) {
        statuses.push((await post(url, json(errorEvent()), { 'x-forwarded-for': sender })).status);
      }
      expect(statuses).toEqual(expected);
    }
  });

  it('frees the place of a sender that hangs up', async () => {
    const onError = vi.fn();
    const authorize = vi.fn(() => true);
    const limits = { maxConcurrent: 1, timeoutMs: 600_000 };
    const url = await listen(
      toNodeListener(createHandler({ forward() {}, limits, authorize, onError })),
    );
    const sender = new AbortController();
    const body = new ReadableStream({ start: (to) => to.enqueue(Buffer.from('{')) });
    fetch(url, { method: 'POST', body, duplex: 'half', signal: sender.signal }).catch(() => {});
    await vi.waitFor(() => expect(authorize).toHaveBeenCalled(), 30_000);
    sender.abort();
    await vi.waitFor(() => expect(onError).toHaveBeenCalled(), 30_000);
    expect((await post(url, json(errorEvent()))).status).toBe(200);
  });
});
