import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import {
  batchOf,
  cartMap,
  errorEvent,
  fullErrorEvent,
  postOf,
  sessionEvent,
  vitalEvent,
} from '../fixtures/batches';
import { damagedBytes, mutationsOf } from '../fixtures/arbitraries';
import { createSymbolicator } from '../symbolicate';
import { measureJson } from '../wire/measure-json';
import { createHandler } from './handler';

const RUNS = { seed: 20_261, numRuns: 400 };
const gzip = { 'content-encoding': 'gzip' };

function setUp(options = {}) {
  const forward = vi.fn();
  const quiet = { onError() {}, onWarning() {} };
  const handle = createHandler({ forward, maps: () => cartMap, ...quiet, ...options });
  async function send(body, headers = {}) {
    const response = await handle(postOf(body, headers));
    return { status: response.status, ...(await response.json()) };
  }
  return { forward, send };
}

describe('any body gets a result or a named refusal', () => {
  const batch = batchOf([fullErrorEvent(), vitalEvent(), sessionEvent()], {
    dropped: { noise: 1 },
  });
  const text = Buffer.from(JSON.stringify(batch));
  const crash = [{ type: 'crash', age: 5, url: 'https://app.test/', body: { reason: 'oom' } }];

  it.each([
    ['a batch with fields replaced', mutationsOf(batch).map((it) => JSON.stringify(it)), {}],
    ['damaged JSON', damagedBytes(text), {}],
    ['damaged gzip', damagedBytes(gzipSync(text)), gzip],
    [
      'browser reports',
      mutationsOf(crash).map((it) => JSON.stringify(it)),
      { 'content-type': 'application/reports+json' },
    ],
  ])('%s', async (_name, bodies: fc.Arbitrary<unknown>, headers) => {
    const statuses = new Set();
    const [onError, real] = [vi.fn(), createSymbolicator({ maps: () => cartMap, onWarning() {} })];
    let held = [];
    async function symbolicate(event) {
      const mapped = await real.symbolicate(event);
      held.push(mapped);
      return mapped;
    }
    const { send } = setUp({ onError, symbolicator: { symbolicate }, limits: { maxValues: 2000 } });
    const property = fc.asyncProperty(bodies, async (body) => {
      held = [];
      onError.mockClear();
      const { status, accepted, error } = await send(body, headers);
      statuses.add(status);
      if (status === 200) expect(accepted).toBeGreaterThanOrEqual(0);
      else
        expect([status, error]).toEqual([
          expect.toBeOneOf([400, 413]),
          expect.stringMatching(/^.{8,400}$/s),
        ]);
      expect(onError.mock.calls.join()).not.toContain('without source maps');
      // What is kept in memory stays within a multiple of the limit.
      expect(measureJson(JSON.stringify(held), Infinity).values).toBeLessThan(20_000);
    });
    await fc.assert(property, RUNS);
    expect([...statuses]).toEqual(expect.arrayContaining([200, 400]));
  });
});

it('never measures JSON as smaller than it is', () => {
  const childrenOf = (value) =>
    typeof value === 'object' && value ? Object.values(value) : undefined;
  const countOf = (value) => (childrenOf(value) ?? []).reduce((sum, it) => sum + countOf(it), 1);
  const depthOf = (value) =>
    childrenOf(value) ? 1 + Math.max(0, ...childrenOf(value).map(depthOf)) : 0;
  const tricky = fc.string({ unit: fc.constantFrom('"', '\\', '[', '{', ',', ']') });
  const property = fc.property(fc.array(fc.oneof(fc.jsonValue(), tricky)), (value) => {
    const { values, depth } = measureJson(JSON.stringify(value), Infinity);
    expect(depth).toBe(depthOf(value));
    expect(values).toBeGreaterThanOrEqual(countOf(value));
    expect(values).toBeLessThanOrEqual(3 * countOf(value));
  });
  fc.assert(property, RUNS);
});

describe('what a body expands to', () => {
  const withLines = () =>
    errorEvent({ exceptions: [{ name: 'E', message: '', stack: '@a:1\n'.repeat(500) }] });

  it.each([
    ['breadcrumbs', [errorEvent({ breadcrumbs: Array(500_000).fill(0) })]],
    ['empty objects', [errorEvent({ extra: { list: Array(200_000).fill({}) } })]],
    ['lines of stacks', Array.from({ length: 200 }, withLines)],
  ])('is refused when it is too many %s', async (_name, events) => {
    const answer = await setUp().send(gzipSync(JSON.stringify(batchOf(events))), gzip);
    expect(answer).toEqual({ status: 413, error: expect.stringContaining('100000 values') });
  });

  it('may be a full batch of ordinary errors, and more where bodies may be larger', async () => {
    const events = Array.from({ length: 200 }, () => fullErrorEvent());
    expect(await setUp().send(batchOf(events))).toEqual({ status: 200, accepted: 200 });
    const { send } = setUp({ limits: { maxBodyBytes: 2 ** 22 } });
    const wide = errorEvent({ extra: { list: Array(300_000).fill(0) } });
    expect(await send(batchOf([wide]))).toEqual({ status: 200, accepted: 1 });
  });

  it('counts until it is forwarded, and heavy batches leave room for ordinary ones', async () => {
    const waiting = [];
    const forward = ({ events }) =>
      events[0].extra && new Promise((resolve) => waiting.push(resolve));
    const { send } = setUp({ forward });
    const heavy = () => send(batchOf([errorEvent({ extra: { list: Array(90_000).fill(0) } })]));
    const held = [heavy(), heavy(), heavy()];
    await vi.waitFor(() => expect(waiting).toHaveLength(3));
    expect(await heavy()).toEqual({
      status: 503,
      error: expect.stringContaining('maxMemoryBytes'),
    });
    expect((await send(batchOf([errorEvent()]))).status).toBe(200);
    waiting.forEach((resolve) => resolve());
    await Promise.all(held);
    const again = heavy();
    await vi.waitFor(() => waiting[3]());
    expect((await again).status).toBe(200);
  });

  it('has few reasons for drops, since those are remembered', async () => {
    const { send, forward } = setUp();
    const reasons = [
      'x'.repeat(5000),
      'noise',
      ...Array.from({ length: 900 }, (_, at) => `r${at}`),
    ];
    await send(batchOf([], { dropped: Object.fromEntries(reasons.map((name) => [name, 1])) }));
    expect(Object.keys(forward.mock.calls[0][0].dropped)).toEqual(reasons.slice(1, 25));
  });
});
