import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { batchOf, postOf, vitalEvent } from '../../fixtures/batches';
import { createHandler } from '../handler';
import { createIdentifier } from './identify';

const addressOf = ({ headers }) => headers.get('peer');
const ID = 'a'.repeat(32);
const headersOf = (peer, forwardedFor?) => ({
  ...(peer && { peer }),
  ...(forwardedFor && { 'x-forwarded-for': forwardedFor }),
});

it.each([
  [false, '8.8.8.8', '1.1.1.1', '8.8.8.8'],
  [false, '::ffff:8.8.8.8', '', '8.8.8.8'],
  [false, '2606:4700:0:1:aaaa::1', '', '2606:4700:0:1::/64'],
  [false, '', '1.1.1.1', undefined],
  [['loopback'], '::1', '6.6.6.6, 1.1.1.1', '1.1.1.1'],
  [['loopback'], '8.8.8.8', '1.1.1.1', '8.8.8.8'],
  [['loopback'], '127.0.0.1', '', undefined],
  [['loopback'], '127.0.0.1', '1.1.1.1, unknown', undefined],
  [['private', '9.9.0.0/16'], '10.0.0.2', '6.6.6.6,1.1.1.1:4711, 9.9.3.4', '1.1.1.1'],
  [['private'], '10.0.0.2', '192.168.1.7', '192.168.1.7'],
  [['fd00::/8'], 'fd00::2', '[2606:4700::9]:443', '2606:4700:0:0::/64'],
  [['9.9.9.9'], '', '1.1.1.1, 9.9.9.9', '1.1.1.1'],
  [1, '', '6.6.6.6, 1.1.1.1', '1.1.1.1'],
  [2, '10.0.0.2', '6.6.6.6, 1.1.1.1, 9.9.9.9', '1.1.1.1'],
])('trusting %j, a request from "%s" for "%s" is by %s', (trustProxy, peer, listed, key) => {
  const identify = createIdentifier({ trustProxy, addressOf } as any);
  expect(identify(postOf('', headersOf(peer, listed)))?.key).toBe(key);
});

describe('the limit', () => {
  beforeEach(() => void vi.useFakeTimers({ toFake: ['Date'] }));
  afterEach(() => vi.useRealTimers());

  function setUp(options = {}) {
    const [forward, onWarning] = [vi.fn(), vi.fn()];
    const handle = createHandler({ forward, onWarning, addressOf, origins: '*', ...options });
    const send = (count, headers, fields = {}) =>
      handle(postOf(batchOf(Array.from({ length: count }, () => vitalEvent(fields))), headers));
    const warned = () => onWarning.mock.calls.map(([{ code }]) => code);
    return { forward, send, warned };
  }

  /** The answers to a little more than the default allowance. */
  async function flood(send, headers) {
    const statuses = new Set();
    for (let at = 0; at < 151; at++) statuses.add((await send(200, headers, { id: ID })).status);
    return [...statuses];
  }

  it('tells one sender to wait, for as long as it takes, and no other', async () => {
    const { send, forward, warned } = setUp({ limits: { maxPerSender: 60 } });
    const noisy = { peer: '8.8.8.8', origin: 'https://app.test' };
    expect((await send(69, noisy)).status).toBe(200);
    const { status, headers } = await send(1, noisy);
    expect([status, headers.get('retry-after')]).toEqual([429, '10']);
    expect(headers.get('access-control-expose-headers')).toBe('Retry-After');
    expect((await send(1, noisy)).status).toBe(429);
    expect((await send(1, { peer: '1.1.1.1' })).status).toBe(200);
    expect([forward.mock.calls.length, warned()]).toEqual([2, ['sender-limit']]);

    vi.advanceTimersByTime(10_000);
    expect((await send(1, noisy)).status).toBe(200);
  });

  it('holds a public address by default', async () => {
    expect(await flood(setUp().send, { peer: '8.8.8.8' })).toEqual([200, 429]);
  });

  it('spares a private address by default, since it may be a proxy that adds no header', async () => {
    const { send, warned } = setUp();
    expect(await flood(send, { peer: '172.17.0.1' })).toEqual([200]);
    expect(warned()).toEqual(['unknown-proxy']);
  });

  it.each([
    [undefined, 200, 200],
    [['9.9.9.9'], 429, 200],
    [false, 429, 429],
  ])(
    'behind a proxy, with trustProxy %j: %i, and %i for others',
    async (trustProxy, own, other) => {
      const { send } = setUp({ trustProxy, limits: { maxPerSender: 5 } });
      await send(10, headersOf('9.9.9.9', '1.1.1.1'));
      expect((await send(1, headersOf('9.9.9.9', '6.6.6.6, 1.1.1.1'))).status).toBe(own);
      expect((await send(1, headersOf('9.9.9.9', '2.2.2.2'))).status).toBe(other);
    },
  );

  it('counts a large event as many', async () => {
    const { send } = setUp({ limits: { maxPerSender: 20 } });
    await send(1, { peer: '8.8.8.8' }, { contexts: { text: 'x'.repeat(200_000) } });
    expect((await send(1, { peer: '8.8.8.8' })).status).toBe(429);
  });

  it('counts requests that are refused', async () => {
    const { send } = setUp({ limits: { maxPerSender: 2 }, authorize: () => false, onError() {} });
    const next = async () => (await send(1, { peer: '8.8.8.8' })).status;
    expect([await next(), await next(), await next()]).toEqual([401, 401, 429]);
  });
});
