import { gzipSync } from 'node:zlib';
import { describe, expect, it, vi } from 'vitest';
import { batchOf, cartMap, errorEvent, postOf, vitalEvent } from '../fixtures/batches';
import { createHandler } from './handler';

function setUp(options = {}) {
  const forward = vi.fn();
  const onError = vi.fn();
  return { forward, onError, handle: createHandler({ forward, onError, ...options }) };
}
const oneError = () => batchOf([errorEvent()]);

describe('a batch', () => {
  it('is symbolicated, grouped and forwarded in order', async () => {
    const { handle, forward } = setUp({ maps: async () => cartMap });
    const vital = vitalEvent();
    const response = await handle(postOf(batchOf([errorEvent(), vital]), { 'user-agent': 'UA' }));
    expect([response.status, await response.json()]).toEqual([200, { accepted: 2 }]);
    const [{ events, userAgent }] = forward.mock.calls[0];
    expect(events[0].exceptions[0].frames[0]).toMatchObject({ file: 'src/cart.ts', line: 2 });
    expect(events[0].groupId).toMatch(/^\w+$/);
    expect([events[1], userAgent]).toEqual([vital, 'UA']);
  });

  it('may hold only drop counts', async () => {
    const { handle, forward } = setUp();
    await handle(postOf(batchOf([], { dropped: { noise: 3 } })));
    expect(forward.mock.calls[0][0]).toMatchObject({ events: [], dropped: { noise: 3 } });
  });

  it('is answered with its invalid events, even if onError throws', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const { handle } = setUp({ onError: () => Promise.reject(new Error('logger down')) });
    const response = await handle(postOf(batchOf([errorEvent(), errorEvent({ id: undefined })])));
    expect(await response.json()).toEqual({ accepted: 1, invalid: ['events[1].id: Missing'] });
    await vi.waitFor(() => expect(warn).toHaveBeenCalledOnce());
    warn.mockRestore();
  });

  it.each([
    ['gzip', gzipSync(JSON.stringify(oneError())), { 'content-encoding': 'gzip' }],
    ['a byte-order mark', `\uFEFF${JSON.stringify(oneError())}`, {}],
  ])('may come with %s', async (_name, body, headers) => {
    expect(await (await setUp().handle(postOf(body, headers))).json()).toEqual({ accepted: 1 });
  });
});

describe('refusals', () => {
  const endless = () => new ReadableStream({ pull: (to) => to.enqueue(new Uint8Array(65_536)) });
  const gzip = { 'content-encoding': 'gzip' };

  it.each([
    [400, 'not UTF-8 JSON', () => postOf('{')],
    [400, 'events[0].count', () => postOf(batchOf([errorEvent({ count: 'x' })]))],
    [400, 'not gzip', () => postOf('{}', gzip)],
    [400, 'not gzip', () => postOf(gzipSync(JSON.stringify(oneError())).subarray(0, 50), gzip)],
    [405, 'POST', () => new Request('https://relay.test/events')],
    [413, '1048576 bytes', () => postOf('{}', { 'content-length': '2000000' })],
    [413, '1048576 bytes', () => postOf(endless())],
    [413, 'after decompression', () => postOf(gzipSync(Buffer.alloc(20e6)), gzip)],
    [413, 'limit of 200', () => postOf(batchOf(Array(201).fill({})))],
    [415, 'gzip', () => postOf('{}', { 'content-encoding': 'br' })],
  ])('%i: %s', async (status, cause, request) => {
    const { handle, forward } = setUp();
    const response = await handle(request());
    expect([response.status, (await response.json()).error]).toEqual([
      status,
      expect.stringContaining(cause),
    ]);
    expect(forward).not.toHaveBeenCalled();
  });

  it('sheds load while its places are taken', async () => {
    let finish;
    const maps = vi.fn(() => new Promise((resolve) => (finish = resolve)));
    const { handle } = setUp({ maps, limits: { maxConcurrent: 1 } });
    const event = errorEvent({ exceptions: [{ name: 'E', message: '', stack: 'f@a.js:1:1' }] });
    const slow = handle(postOf(batchOf([event])));
    await vi.waitFor(() => expect(maps).toHaveBeenCalled());
    const shed = await handle(postOf(batchOf([vitalEvent()])));
    expect([shed.status, shed.headers.get('retry-after')]).toEqual([503, '2']);
    finish();
    expect((await slow).status).toBe(200);
    expect((await handle(postOf(batchOf([vitalEvent()])))).status).toBe(200);
  });

  it('asks authorize, and takes its failure for an outage', async () => {
    const authorize = async ({ headers }) => headers.get('authorization').endsWith('good');
    const { handle } = setUp({ authorize });
    const statusWith = async (headers) => (await handle(postOf(oneError(), headers))).status;
    expect(await statusWith({ authorization: 'Bearer good' })).toBe(200);
    expect(await statusWith({ authorization: 'Bearer bad' })).toBe(401);
    expect(await statusWith({})).toBe(503);
  });

  it.each([
    [{ forward: [] }, 'needs `forward`'],
    [{ limits: { maxEvents: 0 } }, 'limits.maxEvents must be'],
    [{ limits: { maxBytes: 1 } }, 'limits.maxBytes is not one of'],
    [{ trustProxy: true }, 'trustProxy must be'],
    [{ trustProxy: ['nginx'] }, '"nginx" is not'],
    [{ trustProxy: ['10.0.0.0/33'] }, '"10.0.0.0/33" is not'],
    [{ trustProxy: ['10.0.0.0/'] }, '"10.0.0.0/" is not'],
    [{ origins: ['app.test'] }, 'not an origin'],
    [{ origins: ['localhost:3000'] }, 'not an origin'],
    [{ origins: ['https://*.app.test'] }, 'wildcard'],
  ])('rejects the options %j', (options, message) => {
    expect(() => setUp(options)).toThrow(message);
  });
});

describe('origins', () => {
  const listed = ['https://app.test/', /^https:\/\/pr-\d+\.app\.test$/g, 'capacitor://localhost'];

  it.each([
    [listed, 'https://app.test', 'https://app.test'],
    [listed, 'https://pr-7.app.test', 'https://pr-7.app.test'],
    [listed, 'capacitor://localhost', 'capacitor://localhost'],
    [listed, 'https://app.test.other.test', null],
    [listed, 'null', null],
    [undefined, 'https://relay.test', 'https://relay.test'],
    [undefined, 'https://app.test', null],
    ['*', 'https://app.test', '*'],
  ])('with %s, %s gets %s', async (origins, origin, allowed) => {
    const { handle, forward } = setUp({ origins });
    const { status, headers } = await handle(postOf(oneError(), { origin }));
    expect(headers.get('access-control-allow-origin')).toBe(allowed);
    expect(headers.has('access-control-allow-credentials')).toBe(allowed === origin);
    expect([status, forward.mock.calls.length]).toEqual(allowed ? [200, 1] : [403, 0]);
  });

  it('knows its own page behind a proxy that rewrites the host', async () => {
    const headers = { origin: 'https://app.test', 'sec-fetch-site': 'same-origin' };
    expect((await setUp().handle(postOf(oneError(), headers))).status).toBe(200);
  });

  it('answers a preflight before authorize, and lets pages read Retry-After', async () => {
    const { handle } = setUp({ origins: listed, authorize: () => false });
    const headers = {
      origin: 'https://app.test',
      'access-control-request-headers': 'authorization',
    };
    const response = await handle(
      new Request('https://relay.test', { method: 'OPTIONS', headers }),
    );
    expect(response.status).toBe(204);
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'access-control-allow-headers': 'authorization',
      'access-control-expose-headers': 'Retry-After',
    });
  });
});
