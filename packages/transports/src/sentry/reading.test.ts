import { parseEnvelope } from '@sentry/core';
import { expect, it } from 'vitest';
import {
  batchOf,
  errorEvent,
  feedbackEvent,
  sendOptions,
} from '../../../server/src/fixtures/batches';
import { mockBackend } from '../fixtures/backend';
import { sentryTransport } from '.';

const backend = mockBackend();

async function payloadsOf(events, options = {}, fields = {}): Promise<any[]> {
  await sentryTransport({ dsn: 'https://key@sentry.test/7', ...options })(
    batchOf(events, fields),
    sendOptions(),
  );
  return backend.requests.splice(0).map(({ body }) => parseEnvelope(body)[1][0][1]);
}

it("says why in the exception's value", async () => {
  const reactError = { code: 185, args: [], explanation: 'Maximum update depth exceeded.' };
  const [{ exception, tags }] = await payloadsOf([
    errorEvent({
      exceptions: [{ name: 'Error', message: 'Minified React error #185', reactError }],
      componentStack: '\n    at a',
      component: 'Totals',
      inputs: { props: { total: 'NaN' } },
      hint: 'Look at its effects.',
    }),
  ]);
  expect(exception.values.map(({ value }) => value.split('\n'))).toEqual([
    ['Maximum update depth exceeded.'],
    [
      'Maximum update depth exceeded.',
      'Message: Minified React error #185',
      'Component: Totals',
      'Inputs: props { total: NaN }',
      'Hint: Look at its effects.',
    ],
  ]);
  expect(tags.component).toBe('Totals');
});

it("takes the group as the fingerprint only when asked, and never over the app's own", async () => {
  const events = () => [
    errorEvent({ groupId: 'g1' }),
    errorEvent({ groupId: 'g2', fingerprint: ['mine'] }),
    errorEvent(),
  ];
  const fingerprints = async (options) =>
    (await payloadsOf(events(), options)).map(({ fingerprint }) => fingerprint);
  expect(await fingerprints({})).toEqual([undefined, ['mine'], undefined]);
  expect(await fingerprints({ groupIdAsFingerprint: true })).toEqual([['g1'], ['mine'], undefined]);
});

it("shows a session's earlier errors as breadcrumbs, and no other session's", async () => {
  const first = errorEvent({ sessionId: 'a', timestamp: 1000 }, 'first');
  const breadcrumbs = [500, 1500].map((timestamp) => ({ timestamp, message: `at ${timestamp}` }));
  const [, second, other] = await payloadsOf([
    first,
    errorEvent({ sessionId: 'a', breadcrumbs }),
    errorEvent({ sessionId: 'b' }),
  ]);
  expect(second.breadcrumbs.values).toMatchObject([
    { message: 'at 500' },
    { category: 'sentry.event', event_id: first.id, level: 'error', message: 'TypeError: first' },
    { message: 'at 1500' },
  ]);
  expect(other.breadcrumbs).toBeUndefined();
});

it("has the relay's locale, and a low level for another's script", async () => {
  const [event] = await payloadsOf(
    [errorEvent({ category: 'third-party' })],
    {},
    { locale: 'de-CH' },
  );
  expect(event).toMatchObject({ level: 'info', contexts: { culture: { locale: 'de-CH' } } });
});

it('cuts feedback to what Sentry takes', async () => {
  const [{ contexts }] = await payloadsOf([feedbackEvent({ message: 'a'.repeat(5000) })]);
  expect(contexts.feedback.message).toHaveLength(4096);
});
