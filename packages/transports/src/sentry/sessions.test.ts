import { parseEnvelope } from '@sentry/core';
import { expect, it } from 'vitest';
import {
  batchOf,
  sendOptions,
  sessionEvent,
  vitalEvent,
} from '../../../server/src/fixtures/batches';
import { mockBackend, status } from '../fixtures/backend';
import { sentryTransport } from '.';

const START = Date.UTC(2026, 5, 1);
const backend = mockBackend();
const updates = () =>
  backend.requests
    .map(({ body }) => parseEnvelope(body)[1][0] as any)
    .filter(([{ type }]) => type === 'session')
    .map(([, payload]) => payload);
const summary = () => updates().map((it) => `${it.init ? 'init ' : ''}${it.status} ${it.errors}`);

const at = (seconds, fields) =>
  sessionEvent({ release: '1', timestamp: START + seconds * 1000, ...fields });
const started = at(0, { status: 'started' });
const errored = at(5, { status: 'errored', previousStatus: 'started' });
const uncaught = at(9, { status: 'crashed', pageBroken: false, previousStatus: 'errored' });
const broken = at(12, { status: 'crashed', pageBroken: true, previousStatus: 'crashed' });

function connect() {
  const transport = sentryTransport({ dsn: 'https://key@sentry.test/7' });
  return (...events) => transport(batchOf(events), sendOptions());
}

it.each([
  ['a healthy session', [[started]], ['init ok 0']],
  ['one that gets worse', [[started], [errored], [uncaught]], ['init ok 0', 'ok 1', 'unhandled 1']],
  [
    'a broken page',
    [[started], [{ ...broken, previousStatus: 'started' }]],
    ['init ok 0', 'crashed 1'],
  ],
  [
    "a released client's crash",
    [[started], [at(3, { status: 'crashed' })]],
    ['init ok 0', 'unhandled 1'],
  ],
  ['all of it in one batch', [[started, errored, uncaught, broken]], ['init crashed 1']],
  ['a second crash', [[started, uncaught], [broken]], ['init unhandled 1']],
  ['repeats', [[started], [started, uncaught], [started, uncaught]], ['init ok 0', 'unhandled 1']],
  ['an error that is overtaken', [[started], [uncaught], [errored]], ['init ok 0', 'unhandled 1']],
  ['a start that is overtaken', [[uncaught], [started]], ['unhandled 1', 'init ok 0']],
])('counts %s once', async (_name, batches, expected) => {
  const send = connect();
  for (const events of batches) expect(await send(...events)).toEqual({ retry: [], refused: [] });
  expect(summary()).toEqual(expected);
  expect(new Set(updates().map((update) => update.started)).size).toBe(1);
});

it('keeps the rules when every update meets another replica', async () => {
  for (const event of [started, uncaught, broken]) await connect()({ ...event, startedAt: START });
  expect(summary()).toEqual(['init ok 0', 'unhandled 1']);
  expect(updates()).toMatchObject([
    { started: '2026-06-01T00:00:00.000Z' },
    {
      started: '2026-06-01T00:00:00.000Z',
      timestamp: '2026-06-01T00:00:09.000Z',
      attrs: { release: '1' },
    },
  ]);
});

it('has the user on the first update, from any event that knows', async () => {
  await connect()(started, vitalEvent({ user: { email: 'u7@example.com' } }));
  expect(updates()).toMatchObject([{ init: true, did: 'u7@example.com' }]);
});

it('tells once of a user who signs in later, and keeps that one', async () => {
  const send = connect();
  await send(started);
  await send(vitalEvent({ user: { id: 7 } }));
  await send(vitalEvent({ user: { id: 7 } }));
  await send({ ...uncaught, user: { id: 8 } });
  expect(updates().map(({ init, did }) => [init, did])).toEqual([
    [true, undefined],
    [false, '7'],
    [false, '7'],
  ]);
});

it('sends again what did not arrive', async () => {
  const send = connect();
  backend.respond = status(502);
  expect(await send(started, uncaught)).toMatchObject({ retry: true });
  backend.respond = () => undefined;
  await send(started, uncaught);
  expect(summary()).toEqual(['init unhandled 1', 'init unhandled 1']);
});

it('lets a copy share the fate of the update that is under way', async () => {
  const send = connect();
  backend.respond = status(502);
  expect(await Promise.all([send(started), send(started)])).toEqual([
    { retry: true },
    { retry: true },
  ]);
  expect(updates()).toHaveLength(1);
});
