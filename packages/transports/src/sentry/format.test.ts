import { existsSync, readFileSync } from 'node:fs';
import { parseEnvelope } from '@sentry/core';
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
  expect(payload.tags).toEqual({ ...tags, cut: `${'x'.repeat(198)}\ufffd`, half: '\ufffd' });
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
    tags: { area: 'cart', beta: 'true', items: '2', boundary: 'cart', category: 'network' },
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
  expect(event.tags).toEqual({ long: 'x'.repeat(199), odd: '{"a":1}' });
});

it('sends feedback and sessions, and leaves out what Sentry has no place for', async () => {
  const { id } = errorEvent();
  const crashed = sessionEvent({ release: '1', status: 'crashed' });
  await convert(
    feedbackEvent({ errorId: id }),
    crashed,
    sessionEvent(),
    vitalEvent(),
    recoveryEvent(id),
  );
  expect(envelopes().map(([, [item]]) => item)).toMatchObject([
    [
      { type: 'feedback' },
      { contexts: { feedback: { message: 'I pressed Pay', associated_event_id: id } } },
    ],
    [
      { type: 'session' },
      { sid: 's1', status: 'crashed', errors: 1, init: false, attrs: { release: '1' } },
    ],
  ]);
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
    fullErrorEvent(),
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
