import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { batchOf, cartMap, errorEvent, postOf, vitalEvent } from '../fixtures/batches';
import { createHandler } from '../relay/handler';
import { webhook } from '.';
import { toPayload } from './message';
import { createMessageSender } from './sender';

const url = 'https://hooks.test/services/SECRET';
const fetch = vi.fn();
const bodies = () => fetch.mock.calls.map(([, { body }]) => JSON.parse(body));
const answer = (status, headers = {}) => new Response(null, { status, headers });
const message = (title = 'boom') => ({ kind: 'new', heading: 'New error', lines: [title] });

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['Date', 'setTimeout', 'clearTimeout'] });
  vi.stubGlobal('fetch', fetch.mockReset().mockResolvedValue(answer(200)));
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

describe('a message', () => {
  const hostile =
    '<!channel> <@U1> <#1> @everyone ``` *b* [x](https://evil.test) www.evil.test &lt;\n\u001b\u202e';

  it.each(['text', 'content'])("keeps an error's text inside one code block in `%s`", (field) => {
    const chat = toPayload({ ...message(hostile), link: 'https://inbox.test/#/errors/1' })[field];
    const [heading, quoted, link, ...more] = chat.split('```');
    expect([heading, link, more]).toEqual(['New error\n', '\nhttps://inbox.test/#/errors/1', []]);
    expect(quoted).not.toMatch(/<[!@#]|@\w|:\/\/|www\.|`|\u202e/);
    expect(quoted.trim()).not.toMatch(/\p{Cc}/u);
  });

  it('is escaped for Slack, mentions nobody on Discord, and is plain for others', () => {
    const payload: any = toPayload({ ...message('a < b && <!here>'), data: { count: 2 } });
    expect(payload.text.replaceAll('\u200b', '')).toContain('a &lt; b &amp;&amp; &lt;!here&gt;');
    expect(payload.allowed_mentions).toEqual({ parse: [] });
    expect(payload.alert).toEqual({ ...message('a < b && <!here>'), count: 2 });
  });

  it("fits Discord's limit, with no half of a character and no link but to a page", () => {
    const lines = Array(50).fill(`\ud83d${'@🔥'.repeat(500)}`);
    const { content }: any = toPayload({ ...message(), lines, link: 'javascript:alert(1)' });
    expect(content.length).toBeLessThan(2000);
    expect(content).toMatch(/```$/);
    expect(content).not.toMatch(/\p{Cs}/u);
  });
});

describe('the sender', () => {
  it('tries again after a failure, and waits as long as it is told', async () => {
    fetch
      .mockRejectedValueOnce(new TypeError(`error sending request for ${url}`))
      .mockReturnValueOnce(new Promise(() => {}))
      .mockResolvedValueOnce(answer(429, { 'retry-after': '120' }));
    const onError = vi.fn();
    createMessageSender({ url, onError }).send(message());
    await vi.advanceTimersByTimeAsync(119_000);
    expect(fetch).toHaveBeenCalledTimes(3);
    await vi.advanceTimersByTimeAsync(3600_000);
    expect(fetch).toHaveBeenCalledTimes(4);
    expect(onError.mock.calls.map(([error]) => error.message)).toEqual([
      'The webhook at https://hooks.test did not take an alert: error sending request for https://hooks.test. Trying again',
    ]);
  });

  it.each([
    [500, 10],
    [404, 1],
    [302, 1],
  ])('gives up on %i after %i attempt(s), and says so', async (status, attempts) => {
    fetch.mockResolvedValue(answer(status));
    const onError = vi.fn();
    createMessageSender({ url, onError }).send(message());
    await vi.runAllTimersAsync();
    expect(fetch).toHaveBeenCalledTimes(attempts);
    expect(onError.mock.lastCall[0].message).toMatch(`it answered ${status}. Gave up`);
  });

  it('folds what is past its rate into one summary', async () => {
    const { send, flush } = createMessageSender({ url, maxPerMinute: 2 });
    for (let at = 0; at < 100; at++) send(message(`error ${at}`));
    expect(fetch).toHaveBeenCalledTimes(2);
    await vi.advanceTimersByTimeAsync(60_000);
    const { heading, lines } = bodies()[2].alert;
    expect([heading, lines[0], lines.at(-1)]).toEqual([
      '98 more alerts were held back',
      'error 2',
      'and 88 more',
    ]);

    for (let at = 0; at < 3; at++) send(message());
    await flush();
    expect(
      bodies()
        .slice(3)
        .map(({ alert }) => alert.kind),
    ).toEqual(['new', 'new', 'summary']);
  });

  it("sends a URL's credentials as a header", () => {
    createMessageSender({ url: 'https://team:p%40ss@hooks.test/in' }).send(message());
    const [target, { headers }] = fetch.mock.calls[0];
    expect([String(target), headers.authorization]).toEqual([
      'https://hooks.test/in',
      `Basic ${btoa('team:p@ss')}`,
    ]);
  });

  it.each([undefined, 'hooks.test/SECRET', 'ftp://hooks.test/SECRET'])('refuses %j', (url) => {
    expect(() => webhook({ url })).toThrow(
      /^The webhook's url must be an http\(s\) URL(?!.*SECRET)/,
    );
  });
});

describe('as a destination', () => {
  function relay(options = {}) {
    const handle = createHandler({ maps: () => cartMap, forward: webhook({ url, ...options }) });
    return (...events) => handle(postOf(batchOf(events)));
  }

  it('tells of each error once, with its place and a link', async () => {
    const post = relay({ link: ({ groupId }) => `https://logs.test/${groupId}` });
    const fields = { release: '1.4.2', environment: 'production', url: 'https://app.test/cart' };
    await post(errorEvent(fields), errorEvent(fields), vitalEvent());
    await post(errorEvent(fields));
    const [{ alert }, ...others] = bodies();
    expect(others).toEqual([]);
    expect(alert).toMatchObject({
      kind: 'new',
      lines: [
        'TypeError: boom',
        'at total (src/cart.ts:2)',
        'release 1.4.2, production',
        fields.url,
      ],
      link: `https://logs.test/${alert.groupId}`,
    });
  });

  it('is silent about noise, warnings and second forms of one failure', async () => {
    const post = relay();
    const reduced = errorEvent({ reduced: true, fingerprint: ['reduced'] });
    await post(errorEvent({ category: 'bot' }), errorEvent({ category: 'cancelled' }));
    await post(errorEvent({ level: 'warning' }), reduced);
    await post(errorEvent({ id: reduced.id, fingerprint: ['full'] }));
    await post(errorEvent({ tags: { twin: 'k', side: 'server' }, fingerprint: ['server'] }));
    await post(errorEvent({ tags: { twin: 'k' }, fingerprint: ['browser'] }));
    expect(fetch).toHaveBeenCalledTimes(2);
  });

  it('holds up no batch when the hook hangs or `link` throws', async () => {
    fetch.mockReturnValue(new Promise(() => {}));
    const onError = vi.fn();
    const post = relay({ link: () => JSON.parse('{'), onError });
    expect((await post(errorEvent())).status).toBe(200);
    expect([fetch.mock.calls.length, onError.mock.calls.length]).toEqual([1, 1]);
  });
});

describe('a hook that was removed', () => {
  it('is left alone, and the log has its reason once', async () => {
    fetch.mockImplementation(
      async () => new Response('no_service at /services/SECRET', { status: 404 }),
    );
    const onError = vi.fn();
    const { send, settle } = createMessageSender({ url, onError });
    for (const waitMs of [0, 60_000, 3600_000]) {
      vi.advanceTimersByTime(waitMs);
      send(message());
      await settle();
    }
    expect(fetch).toHaveBeenCalledTimes(2);
    expect(onError.mock.calls.map(([error]) => error.message)).toEqual([
      expect.stringMatching(/answered 404 \("no_service at \/services\/…"\).*alerts have stopped/),
    ]);
  });
});

it("says why in an alert, and sends none for another's script", () => {
  const exceptions = [{ name: 'TypeError', message: 't is null', diagnosis: 'order is null' }];
  const why = { component: 'Invoice', inputs: { props: { order: 'null' } } };
  webhook({ url })(
    batchOf([errorEvent({ exceptions, ...why }), errorEvent({ category: 'third-party' })]),
  );
  expect(bodies()).toMatchObject([{ alert: { diagnosis: 'order is null', ...why } }]);
  expect(bodies()[0].content).toMatch(/order is null\n.*t is null\n.*Invoice\n.*order: null/);
});
