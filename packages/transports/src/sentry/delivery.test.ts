import { parseEnvelope } from '@sentry/core';
import { afterEach, expect, it, vi } from 'vitest';
import { batchOf, errorEvent, sendOptions } from '../../../server/src/fixtures/batches';
import { mockBackend, status } from '../fixtures/backend';
import { sentryTransport } from '.';

const dsn = 'https://key:secret@sentry.test:8443/prefix/7';
const backend = mockBackend();
const itemsOf = (type) =>
  backend.requests
    .map(({ body }) => parseEnvelope(body)[1][0] as any)
    .filter(([header]) => header.type === type)
    .map(([, payload]) => payload);
const sentIds = () => itemsOf('event').map(({ event_id }) => event_id);
const discarded = () => itemsOf('client_report').flatMap((report) => report.discarded_events);

function connect(options = {}) {
  const transport = sentryTransport({ dsn, ...options });
  return (events, fields?) => transport(batchOf(events, fields), sendOptions());
}

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

it("posts to the DSN's envelope URL", async () => {
  await connect()([errorEvent()]);
  expect(backend.requests[0].url).toMatch(
    'https://sentry.test:8443/prefix/api/7/envelope/?sentry_version=7&sentry_key=key&sentry_client=firebreak%2F',
  );
});

it('names the DSN in the envelope for a tunnel, and keeps an outbox per DSN', async () => {
  const tunnel = 'https://app.test/tunnel';
  await connect({ tunnel })([errorEvent()]);
  const [{ url, body }] = backend.requests;
  expect([url, parseEnvelope(body)[0].dsn]).toEqual([
    tunnel,
    'https://key@sentry.test:8443/prefix/7',
  ]);
  expect(sentryTransport({ dsn: `${dsn}8`, tunnel }).destination).not.toBe(
    sentryTransport({ dsn, tunnel }).destination,
  );
});

it('retries only what the network lost, and never resends what was accepted', async () => {
  const send = connect();
  const [a, b] = [errorEvent(), errorEvent()];
  backend.respond = (body) => (body.includes(b.id) ? Response.error() : undefined);
  expect(await send([a, b])).toEqual({ retry: [b.id], refused: [] });
  expect(await send([b], { dropped: { noise: 1 } })).toEqual({ retry: true });
  backend.respond = () => undefined;
  expect(await send([a, b])).toEqual({ retry: [], refused: [] });
  expect(sentIds()).toEqual([a.id, b.id, b.id, b.id]);
  expect(discarded()).toEqual([]);
});

it.each([400, 401, 403, 413])('never retries a %i, and reports it once', async (code) => {
  const send = connect();
  const event = errorEvent({ count: 2 });
  backend.respond = (body) => (body.includes(event.id) ? status(code)() : undefined);
  expect(await send([event])).toMatchObject({ retry: [], refused: [event.id] });
  await send([], { dropped: { refused: 2 } });
  expect(discarded()).toEqual([{ reason: 'send_error', category: 'error', quantity: 2 }]);
});

it('tries an event six times after a 500, without holding up the others', async () => {
  const send = connect();
  const [poison, ...others] = Array.from({ length: 6 }, () => errorEvent());
  backend.respond = (body) =>
    body.includes(`{"event_id":"${poison.id}"`) ? status(500)() : undefined;
  expect(await send([poison, ...others])).toMatchObject({ retry: [poison.id], refused: [] });
  for (let tries = 2; tries < 6; tries++)
    expect(await send([poison])).toMatchObject({ retry: true });
  expect(await send([poison])).toMatchObject({ retry: [], refused: [poison.id] });
});

it("gives Sentry's words for a refusal, the same each time and without the key", async () => {
  const send = connect({ dsn: 'https://wrongkey@sentry.test/7' });
  backend.respond = (body) =>
    Response.json({ detail: `unknown key wrongkey (${body.length})` }, { status: 403 });
  const { problem }: any = await send([errorEvent()]);
  expect(problem).toMatch(/^Sentry answered 403: "unknown key … \(\d+\)". Check the DSN/);
  expect(await send([errorEvent({}, 'a longer message')])).toMatchObject({ problem });
});

it.each(['trace_metric', 'trace_metric_byte'])(
  'pauses only metrics for a 429 on %s',
  async (category) => {
    const send = connect({ metrics: true });
    const limited = status(429, { 'x-sentry-rate-limits': `60:${category}:organization` });
    backend.respond = (body) => (body.includes('trace_metric') ? limited() : undefined);
    expect(await send([errorEvent()])).toEqual({ retry: [], refused: [] });
    expect(await send([errorEvent()])).toEqual({ retry: [], refused: [] });
    expect(backend.requests.map(({ body }) => parseEnvelope(body)[1].length)).toEqual([2, 1]);
  },
);

it.each([502, 503, 504])('outlasts a restart behind a proxy that answers %i', async (code) => {
  const send = connect();
  const event = errorEvent();
  backend.respond = status(code, { 'retry-after': '4' });
  expect(await send([event], { dropped: { noise: 1 } })).toEqual({
    retry: true,
    retryAfterMs: 4000,
  });
  backend.respond = () => undefined;
  expect(await send([event], { dropped: { noise: 1 } })).toEqual({ retry: [], refused: [] });
  expect(discarded()).toEqual([{ reason: 'event_processor', category: 'error', quantity: 1 }]);
});

it('gives up on an outage after 100 tries, the events that waited behind the first included', async () => {
  const send = connect();
  const events = Array.from({ length: 6 }, () => errorEvent());
  backend.respond = status(502);
  for (let tries = 1; tries < 100; tries++) expect((await send(events)).retry).toBe(true);
  expect((await send(events)).refused.sort()).toEqual(events.map(({ id }) => id).sort());
  backend.respond = () => undefined;
  await send([]);
  expect(discarded()).toEqual([{ reason: 'send_error', category: 'error', quantity: 6 }]);
});

it('gives up on an outage after an hour', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  const [send, event] = [connect(), errorEvent()];
  backend.respond = status(504);
  await send([event]);
  vi.advanceTimersByTime(3600_000);
  expect(await send([event])).toEqual({ retry: [], refused: [event.id] });
});

it("takes a 503 with a rate limit for Sentry's own refusal", async () => {
  const event = errorEvent();
  backend.respond = status(503, { 'x-sentry-rate-limits': '60:error:key' });
  expect(await connect()([event])).toMatchObject({ retry: [], refused: [event.id] });
});

it("lets a tunnel's session be renewed, and then sends only what is missing", async () => {
  const send = connect({ tunnel: 'https://app.test/tunnel' });
  const [a, b] = [errorEvent(), errorEvent()];
  backend.respond = (body) => (body.includes(b.id) ? status(401)() : undefined);
  expect(await send([a, b])).toMatchObject({ unauthorized: true });
  backend.respond = () => undefined;
  expect(await send([a, b])).toEqual({ retry: [], refused: [] });
  expect(sentIds()).toEqual([a.id, b.id, b.id]);

  backend.respond = status(401, { 'x-sentry-error': 'bad key' });
  expect(await send([errorEvent()])).not.toHaveProperty('unauthorized');
});

it('counts a reduced event once when its full form follows', async () => {
  const send = connect();
  const [once, thrice] = [errorEvent(), errorEvent({ count: 3 })];
  await send([once, thrice].map((event) => ({ ...event, count: 1, reduced: true })));
  await send([once, thrice]);
  await send([thrice]);
  expect(itemsOf('event').map(({ tags }) => tags['firebreak.count'])).toEqual(['1', '1', '2']);
  expect(new Set(sentIds()).size).toBe(3);
});

it.each([
  [429, {}, 60_000],
  [429, { 'retry-after': '7' }, 7000],
  [429, { 'retry-after': '7', 'x-sentry-rate-limits': '20::organization' }, 20_000],
  [200, { 'x-sentry-rate-limits': '2.5:transaction;error:key, 1:default:key:why:more' }, 2500],
  [200, { 'x-sentry-rate-limits': '9:default:key' }, 9000],
])('after %i with %j, drops events for %i ms', async (code, headers, waitMs) => {
  vi.useFakeTimers({ toFake: ['Date'] });
  const send = connect();
  const [first, blocked, later] = [errorEvent(), errorEvent(), errorEvent()];
  backend.respond = status(code, headers);
  expect(await send([first])).toMatchObject({ retry: [], retryAfterMs: waitMs });
  backend.respond = () => undefined;
  vi.advanceTimersByTime(waitMs - 1);
  expect(await send([blocked])).toMatchObject({ retry: [], refused: [blocked.id] });
  vi.advanceTimersByTime(1);
  await send([later]);
  expect(sentIds()).toEqual([first.id, later.id]);
  expect(discarded()).toEqual([{ reason: 'ratelimit_backoff', category: 'error', quantity: 1 }]);
});

it('ignores limits on other categories', async () => {
  backend.respond = status(200, { 'x-sentry-rate-limits': '60:transaction;session:key' });
  expect(await connect()([errorEvent()])).toEqual({ retry: [], refused: [] });
});

it("reports the client's drops in Sentry's words", async () => {
  await connect()([], { dropped: { noise: 1, ignored: 2, sampled: 4, corrupt: 5 } });
  expect(discarded().map(({ reason, quantity }) => [reason, quantity])).toEqual([
    ['event_processor', 3],
    ['sample_rate', 4],
    ['internal_sdk_error', 5],
  ]);
});

it('refuses a mangled event alone', async () => {
  const [mangled, good] = [errorEvent({ exceptions: undefined }), errorEvent()];
  expect(await connect()([mangled, good])).toEqual({ retry: [], refused: [mangled.id] });
  expect(sentIds()).toEqual([good.id]);
});

it('starts every request at once on exit, with keepalive up to its quota', async () => {
  const fetch = vi.spyOn(globalThis, 'fetch');
  const events = Array.from({ length: 6 }, () => errorEvent({ extra: { text: 'é'.repeat(9000) } }));
  const options = { ...sendOptions(), keepalive: true };
  const sent = sentryTransport({ dsn })(batchOf(events), options);
  expect(fetch.mock.calls.map(([, init]) => init.keepalive)).toEqual([
    true,
    true,
    true,
    false,
    false,
    false,
  ]);
  expect(fetch.mock.calls[0][1].signal).toBe(options.signal);
  await sent;
});

it.each([
  [undefined, 'dsn is missing'],
  [{ dsn: 'key@sentry.test/7' }, 'dsn is not an http(s) URL'],
  [{ dsn: 'https://sentry.test/7' }, 'dsn has no key'],
  [{ dsn: 'https://key@sentry.test' }, 'dsn has no project id'],
  [{ dsn, tunnel: 'ftp://app.test' }, 'tunnel is not'],
])('given %j, says so once and leaves events with the sender', async (options, cause) => {
  const error = vi.spyOn(console, 'error').mockImplementation(() => {});
  await expect(sentryTransport(options)(batchOf([errorEvent()]), sendOptions())).rejects.toThrow(
    cause,
  );
  expect(error.mock.calls).toEqual([[expect.stringContaining(cause)]]);
});
