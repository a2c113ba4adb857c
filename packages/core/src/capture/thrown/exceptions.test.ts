import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { toExceptions } from './exceptions';
import { snapshot } from '../../support';

const first = (thrown) => JSON.parse(JSON.stringify(toExceptions(thrown)[0]));
const refuse = () => {
  throw new Error('no');
};

describe('anything thrown gets a name and a message', () => {
  test.each([
    ['boom', 'Error', 'boom'],
    [null, 'Error', 'null'],
    [undefined, 'Error', 'undefined'],
    [12n, 'Error', '12'],
    [Symbol('why'), 'Error', 'Symbol(why)'],
    [{ message: 'Nope', name: 'ApiError' }, 'ApiError', 'Nope'],
    [{ code: 'E_LIMIT', status: 429 }, 'Object', '429 E_LIMIT'],
    [{ a: 1, b: 2 }, 'Object', 'Thrown with keys: a, b'],
    [Object.assign(Object.create(null), { reason: 'gone' }), 'Error', 'gone'],
    [new Event('abort'), 'Event', 'abort'],
    [new DOMException('Too late', 'TimeoutError'), 'TimeoutError', 'Too late'],
    [Object.freeze(new RangeError('frozen')), 'RangeError', 'frozen'],
    [runInNewContext('new TypeError("elsewhere")'), 'TypeError', 'elsewhere'],
  ])('%s', (thrown, name, message) => {
    expect(first(thrown)).toMatchObject({ name, message });
  });

  test('a Response, whose body stays unread', () => {
    const response = new Response('secret', { status: 404, statusText: 'Not Found' });
    expect(first(response)).toMatchObject({
      name: 'Response',
      message: expect.stringMatching(/^404 Not Found/),
      props: { status: 404 },
    });
    expect(response.bodyUsed).toBe(false);
  });

  test('hostile getters and proxies', () => {
    const error = Object.assign(new Error('readable'), { code: 7 });
    for (const key of ['stack', 'cause', 'errors', 'trap']) {
      Object.defineProperty(error, key, { get: refuse, enumerable: true });
    }
    expect(first(error)).toEqual({ name: 'Error', message: 'readable', props: { code: 7 } });

    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    expect(first(proxy).name).toBe('Error');
    expect(first({ message: 'outer', proxy }).message).toBe('outer');
  });
});

test('own properties are kept, but not the request that an HTTP client attached', () => {
  const config = { data: 'the body' };
  const props = { code: 'E1', digest: '123', config, response: { status: 500, config } };
  expect(first(Object.assign(new Error('x'), props)).props).toEqual({
    code: 'E1',
    digest: '123',
    response: { status: 500 },
  });
});

test('nor the request of an error inside other data', () => {
  const config = { data: 'the body' };
  const error = Object.assign(new Error('x'), { config, response: { config } });
  expect(snapshot({ error, config })).toEqual({
    error: { name: 'Error', message: 'x', response: {} },
    config,
  });
});

test('`errors` that is no list and `message` that is no text are kept as properties', () => {
  const body = { message: ['too short'], errors: { title: 'required' } };
  expect(first(body).props).toEqual(body);
});

test('a long list is read only as far as it is kept', () => {
  const rows = new Proxy(Array(100_000).fill(1), { ownKeys: refuse });
  expect(snapshot({ rows }).rows.length).toBeGreaterThan(1000);
});

test('causes and aggregated errors point at their parent', () => {
  const inner = new Error('inner', { cause: 'root' });
  const found = toExceptions(new AggregateError([inner, new Error('second')], 'all'));
  expect(found.map(({ message, parent, aggregated }) => [message, parent, aggregated])).toEqual([
    ['all', undefined, undefined],
    ['inner', 0, true],
    ['second', 0, true],
    ['root', 1, undefined],
  ]);
});

test('a circular or endless chain of causes ends', () => {
  const loop = new Error('loop');
  loop.cause = new Error('back', { cause: loop });
  expect(toExceptions(loop)).toHaveLength(2);
  const endless = () => ({
    get cause() {
      return endless();
    },
  });
  expect(toExceptions(endless())).toHaveLength(10);
});

test('a huge message is cut and leaves room for the frames', () => {
  const { message, stack } = first(new Error('😀'.repeat(3_000_000).slice(0, -1).padStart(6e6)));
  expect(message.length).toBeLessThanOrEqual(8193);
  expect(message.isWellFormed()).toBe(true);
  expect(stack).toContain('exceptions.test.ts');
});

test('a snapshot is JSON data that later changes do not reach', () => {
  const value: any = {
    when: new Date(0),
    big: 1n,
    set: new Set([1]),
    map: new Map([['k', 2]]),
    error: new TypeError('inner'),
    bytes: new Uint8Array(9),
    call() {},
    list: [1, { deep: true }],
  };
  value.self = value;
  const copy = snapshot(value);
  value.list[1].deep = false;
  expect(copy).toEqual({
    when: '1970-01-01T00:00:00.000Z',
    big: '1',
    set: [1],
    map: { k: 2 },
    error: { name: 'TypeError', message: 'inner' },
    bytes: '[Uint8Array]',
    call: '[Function]',
    list: [1, { deep: true }],
    self: '[Circular]',
  });
});

test('a value that fans out without end is bounded', () => {
  const keys = Array.from({ length: 50 }, (_, index) => `key${index}`);
  let wide = {};
  for (let depth = 0; depth < 50; depth++)
    wide = Object.fromEntries(keys.map((key) => [key, wide]));
  expect(JSON.stringify(snapshot(wide)).length).toBeLessThan(50_000);
});

test('property: any value gives bounded JSON with a name, and is left as it was', () => {
  const anything = fc.anything({
    withBigInt: true,
    withBoxedValues: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withNullPrototype: true,
    withSparseArray: true,
    withTypedArray: true,
    key: fc.oneof(fc.string(), fc.constantFrom('name', 'message', 'stack', 'cause', 'errors')),
  });
  fc.assert(
    fc.property(anything, (thrown) => {
      const before = fc.stringify(thrown);
      const exceptions = toExceptions(thrown);
      expect(JSON.stringify(exceptions).length).toBeLessThan(150_000);
      exceptions.forEach(({ name, message, parent = -1 }, index) => {
        expect(name).toMatch(/[^]/);
        expect(message).toBeTypeOf('string');
        expect(parent).toBeLessThan(index);
      });
      expect(fc.stringify(thrown)).toBe(before);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
