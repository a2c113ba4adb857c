import { existsSync, readFileSync } from 'node:fs';
import { Client, metrics, parseEnvelope, Scope } from '@sentry/core';
import Ajv from 'ajv';
import { expect, it } from 'vitest';
import { createHandler } from '../../../server/src';
import {
  batchOf,
  cartMap,
  errorEvent,
  feedbackEvent,
  fullErrorEvent,
  postOf,
  recoveryEvent,
  sendOptions,
  sessionEvent,
  vitalEvent,
} from '../../../server/src/fixtures/batches';
import { mockBackend } from '../fixtures/backend';
import { sentryTransport } from '.';

const SCHEMA = new URL('../../../../../shared/data/sentry/event.schema.json', import.meta.url);
const dsn = 'https://key@sentry.test/7';
const backend = mockBackend();
const envelopes = () => backend.requests.map(({ body }) => parseEnvelope(body) as any);
const payloads = () => envelopes().map(([, [[, payload]]]) => payload);

async function convert(...events) {
  await sentryTransport({ dsn })(batchOf(events), sendOptions());
  return payloads();
}

it('sends one event per envelope, with no preflight', async () => {
  const events = [errorEvent(), errorEvent({}, 'two\nlines')];
  await convert(...events);
  expect(envelopes()).toMatchObject(
    events.map(({ id }) => [{ event_id: id }, [[{ type: 'event' }, { event_id: id }]]]),
  );
  expect(backend.requests[0].headers.get('content-type')).toMatch(/^text\/plain/);
});

it('sends no half of a surrogate pair', async () => {
  const tags = { cut: `${'x'.repeat(198)}🔥`, half: '\ude00', kept: '🔥 C:\\ud83d' };
  const [payload] = await convert(errorEvent({ tags }));
  expect(payload.tags).toEqual({
    ...tags,
    'firebreak.count': '1',
    cut: `${'x'.repeat(198)}\ufffd`,
    half: '\ufffd',
  });
});

it('chains the causes and then the component stack, thrown error last', async () => {
  const [{ exception, debug_meta }] = await convert(fullErrorEvent());
  const chained = (exception_id, parent_id, source) => ({
    type: 'chained',
    exception_id,
    parent_id,
    source,
  });
  expect(exception.values).toMatchObject([
    {
      type: 'React ErrorBoundary TypeError',
      value: 'boom',
      mechanism: chained(4, 1, 'cause'),
      stacktrace: { frames: [{ function: 'div' }, { function: 'Cart', lineno: 1, colno: 10 }] },
    },
    { value: 'second', mechanism: chained(3, 1, 'errors[1]') },
    { value: 'first', mechanism: chained(2, 1, 'errors[0]') },
    { type: 'AggregateError', mechanism: { ...chained(1, 0, 'cause'), is_exception_group: true } },
    {
      type: 'TypeError',
      mechanism: {
        type: 'auto.function.react.error_boundary',
        exception_id: 0,
        data: { code: 'E1' },
      },
      stacktrace: {
        frames: [{ function: 'b' }, { function: 'a', abs_path: 'https://app.test/app.js' }],
      },
    },
  ]);
  expect(debug_meta.images).toEqual([
    {
      type: 'sourcemap',
      code_file: 'https://app.test/app.js',
      debug_id: '11111111-2222-4333-8444-555555555555',
    },
  ]);
});

it('carries the user, tags, breadcrumbs and count, and asks for no IP', async () => {
  const [event] = await convert(fullErrorEvent({ timestamp: 1_700_000_000_500 }));
  expect(event).toMatchObject({
    timestamp: 1_700_000_000.5,
    release: '1.4.2',
    user: { id: '7', email: 'u7@example.com', data: { plan: 'pro' } },
    tags: {
      area: 'cart',
      beta: 'true',
      items: '2',
      boundary: 'cart',
      category: 'network',
      'firebreak.count': '3',
    },
    contexts: { cart: { total: 9.5 }, firebreak: { count: 3 } },
    sdk: { settings: { infer_ip: 'never' } },
  });
  expect(event.breadcrumbs.values).toMatchObject([
    { timestamp: 1, category: 'ui.click', message: 'button#pay' },
    { type: 'http', data: { url: '/api/pay', status_code: 502 } },
    { type: 'navigation', data: { from: '/', to: '/cart' } },
  ]);
});

it("stays within Sentry's limits on tags and frames", async () => {
  const stack = Array.from({ length: 80 }, (_, at) => `f${at}@https://app.test/a.js:1:1`).join(
    '\n',
  );
  const exceptions = [{ name: 'E', message: '', stack }];
  const [event] = await convert(
    errorEvent({ exceptions, tags: { long: 'x'.repeat(500), odd: { a: 1 } } }),
  );
  const { frames } = event.exception.values[0].stacktrace;
  expect([frames.length, frames.at(-1).function]).toEqual([50, 'f0']);
  expect(event.tags).toEqual({ long: 'x'.repeat(199), odd: '{"a":1}', 'firebreak.count': '1' });
});

it('sends feedback, and leaves out what Sentry has no place for', async () => {
  const { id } = errorEvent();
  await convert(feedbackEvent({ errorId: id }), sessionEvent(), vitalEvent(), recoveryEvent(id));
  expect(envelopes().map(([, [item]]) => item)).toMatchObject([
    [
      { type: 'feedback' },
      { contexts: { feedback: { message: 'I pressed Pay', associated_event_id: id } } },
    ],
  ]);
});

it('titles and groups failed requests by their method, path and status', async () => {
  const failed = (url, status, fields = {}) =>
    errorEvent(
      { category: 'http', request: { method: 'PUT', url, status }, ...fields },
      `Request failed with status code ${status}`,
    );
  const [first, sibling, forbidden, own] = await convert(
    failed('/api/orders/7', 500),
    failed('/api/orders/8', 500),
    failed('/api/orders/7', 403),
    failed('/api/orders/7', 500, { fingerprint: ['mine'] }),
  );
  const { type, value } = first.exception.values[0];
  expect(`${type}: ${value}`).toContain('PUT /api/orders/:id → 500');
  expect(first.contexts.failed_request).toMatchObject({ url: '/api/orders/7', status: 500 });
  expect([first, sibling, forbidden, own].map(({ fingerprint }) => fingerprint)).toEqual([
    ['PUT /api/orders/:id → 500'],
    ['PUT /api/orders/:id → 500'],
    ['PUT /api/orders/:id → 403'],
    ['mine'],
  ]);
});

it('puts a trace in its own context, unless the id is no use', async () => {
  const ids = ['4BF92F3577B34DA6A3CE929D0E0E4736', '0'.repeat(32), 'abc'];
  const events = await convert(...ids.map((traceId) => errorEvent({ traceId })));
  expect(events.map(({ contexts }) => contexts.trace)).toEqual([
    { trace_id: ids[0].toLowerCase(), span_id: expect.stringMatching(/^[\da-f]{16}$/) },
    undefined,
    undefined,
  ]);
});

it('tells noise, broken pages and twins by level and tags', async () => {
  const withDigest = [{ name: 'Error', message: 'x', props: { digest: '123' } }];
  const events = await convert(
    errorEvent({ category: 'cancelled' }),
    errorEvent({ pageBroken: true, tags: { route: '/orders/:id' } }),
    errorEvent({ exceptions: withDigest, tags: { side: 'server' } }),
    errorEvent({ exceptions: withDigest }),
  );
  expect(events).toMatchObject([
    { level: 'info', tags: { category: 'cancelled' } },
    { level: 'error', transaction: '/orders/:id', tags: { page_broken: 'true' } },
    { tags: { twin: '123', side: 'server' } },
    { tags: { twin: '123', side: 'browser' } },
  ]);
});

it("can send the count as a metric, in the form that Sentry's own SDK does", async () => {
  const sent = [];
  const client = new Client({
    dsn,
    release: '1.4.2',
    integrations: [],
    stackParser: () => [],
    transport: () => ({
      send: async (envelope) => (sent.push(envelope), {}),
      flush: async () => true,
    }),
  });
  const scope = new Scope();
  scope.setClient(client);
  metrics.count('firebreak.count', 1000, { scope, attributes: { title: 'TypeError: boom' } });
  await client.flush();
  const [theirHeader, theirs] = JSON.parse(JSON.stringify(sent[0][1][0]));

  const event = errorEvent({ count: 1000, release: '1.4.2' });
  await sentryTransport({ dsn, metrics: true })(batchOf([event]), sendOptions());
  const [header, { version, items }] = envelopes()[0][1][1];
  expect([header, version]).toEqual([theirHeader, theirs.version]);
  const { timestamp, trace_id, ...rest } = items[0];
  expect(theirs.items[0]).toMatchObject(rest);
  expect([timestamp, trace_id]).toEqual([event.timestamp / 1000, event.id]);
});

async function throughRelay() {
  const handle = createHandler({ maps: async () => cartMap, forward: sentryTransport({ dsn }) });
  await handle(postOf(batchOf([fullErrorEvent()]), { 'user-agent': 'UA' }));
}

it('carries original frames and source lines through the relay', async () => {
  await throughRelay();
  const [event] = payloads();
  expect(event.exception.values.at(-1).stacktrace.frames.at(-1)).toMatchObject({
    filename: 'src/cart.ts',
    lineno: 2,
    function: 'total',
    pre_context: ['function total(cart) {'],
    context_line: '  return cart.items.length;',
  });
  expect(event.request.headers).toEqual({ 'User-Agent': 'UA' });
});

it("matches Sentry's event schema", async ({ skip }) => {
  skip(!existsSync(SCHEMA), '../shared/data/sentry is absent');
  const schema = JSON.parse(readFileSync(SCHEMA, 'utf8'));
  const validate = new Ajv({ strict: false, validateFormats: false }).compile(schema);
  await convert(
    fullErrorEvent({ traceId: 'a'.repeat(32), request: { url: '/api', status: 500 } }),
    errorEvent({ user: { id: {} }, contexts: { text: 'x' }, release: 4 }),
  );
  await throughRelay();
  expect(payloads()).toHaveLength(3);
  for (const event of payloads()) {
    // The schema is older than this setting.
    delete event.sdk.settings;
    validate(event);
    expect(validate.errors).toBeNull();
  }
  expect(validate({ ...payloads()[0], level: 'loud' })).toBe(false);
});
