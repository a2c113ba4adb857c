import Ajv from 'ajv';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  batchOf,
  errorEvent,
  feedbackEvent,
  fullErrorEvent,
  recoveryEvent,
  sessionEvent,
  vitalEvent,
} from '../fixtures/batches';
import { Refusal } from '../relay/refusal';
import { wireJsonSchema } from './json-schema';
import { parseBatch } from './parse-batch';

const parse = (input) => parseBatch(input, { maxEvents: 200, maxDepth: 32 });
const everyType = () => [
  fullErrorEvent(),
  recoveryEvent(errorEvent().id, { boundary: 'cart' }),
  vitalEvent({ navigationType: 'reload' }),
  sessionEvent(),
  feedbackEvent({ errorId: errorEvent().id }),
];
const badBatches = [
  ['batch', null],
  ['version', batchOf([], { version: 2 })],
  ['sentAt', batchOf([], { sentAt: 'now' })],
  ['sdk.name', batchOf([], { sdk: {} })],
  ['events', batchOf([], { events: {} })],
  ['events[0].type', batchOf([null])],
  ['events[0].id', batchOf([errorEvent({ id: 'short' })])],
  ['events[0].timestamp', batchOf([errorEvent({ timestamp: 1e300 })])],
  ['events[0].count', batchOf([errorEvent({ count: 0 })])],
  ['events[0].exceptions', batchOf([errorEvent({ exceptions: [] })])],
  ['events[0].exceptions[0].message', batchOf([errorEvent({ exceptions: [{ name: 'E' }] })])],
  ['events[0].value', batchOf([vitalEvent({ value: '1' })])],
  ['events[0].status', batchOf([sessionEvent({ status: 'fine' })])],
];

describe('the validator', () => {
  it('keeps every field of every type', () => {
    const batch = batchOf(everyType(), { dropped: { noise: 2 } });
    expect(parse(batch)).toStrictEqual({ batch, invalid: [] });
  });

  it.each(badBatches)('names the bad field %s', (field, batch) => {
    expect(() => parse(batch)).toThrow(`${field}: `);
  });

  it('keeps the rest of a batch with a bad event, and counts that one', () => {
    const good = errorEvent();
    const { batch, invalid } = parse(batchOf([errorEvent({ id: undefined }), good]));
    expect(batch).toMatchObject({ events: [good], dropped: { invalid: 1 } });
    expect(invalid).toEqual(['events[0].id: Missing']);
  });

  it('ignores unknown types and fields, and what only symbolication may add', () => {
    const event = errorEvent();
    const exceptions = [{ ...event.exceptions[0], frames: [{ file: 'made-up' }] }];
    const sent = [
      { type: 'replay' },
      { type: 'constructor' },
      { ...event, exceptions, groupId: 'x', later: 1 },
    ];
    expect(parse(batchOf(sent, { userAgent: 'x' }))).toEqual({
      batch: batchOf([event], { sentAt: expect.any(Number) }),
      invalid: [],
      ignored: 2,
    });
  });

  it('repairs descriptive fields and keeps the report', () => {
    const event = errorEvent({
      level: 'warn',
      release: 42,
      environment: null,
      user: { id: { tenant: 1 }, email: null },
      tags: { list: [1], nothing: null },
      contexts: 'text',
      fingerprint: ['a', 1],
      breadcrumbs: [null, { timestamp: 5, message: { a: 1 }, level: 'debug' }],
    });
    const [parsed] = parse(batchOf([event])).batch.events;
    expect(parsed).toEqual({
      ...event,
      level: 'error',
      release: '42',
      environment: undefined,
      user: { id: '{"tenant":1}' },
      tags: { list: '[1]', nothing: 'null' },
      contexts: undefined,
      fingerprint: ['a', '1'],
      breadcrumbs: [{ timestamp: 0 }, { timestamp: 5, message: '{"a":1}' }],
    });
  });

  it("keeps the app's keys that are named like an object's built-ins", () => {
    const data = { constructor: 'Lotus', prototype: true, toString: 1 };
    const event = errorEvent({
      user: { id: 7, ...data },
      tags: data,
      contexts: data,
      extra: data,
      exceptions: [{ name: 'Error', message: 'No grip', props: data }],
      breadcrumbs: [{ timestamp: 5, data }],
    });
    expect(parse(batchOf([event])).batch.events).toEqual([event]);
  });

  it('leaves out a `__proto__` key, which would turn into a prototype when it is copied', () => {
    const data = JSON.parse('{"__proto__":{"admin":true},"kept":1}');
    const [parsed] = parse(batchOf([errorEvent({ user: data, tags: data, extra: data })])).batch
      .events;
    for (const field of ['user', 'tags', 'extra']) {
      expect(JSON.stringify(parsed[field])).toBe('{"kept":1}');
      expect(parsed[field].admin).toBeUndefined();
    }
  });

  it('refuses an event that nests too deep, however deep', () => {
    const extra = JSON.parse(`${'{"a":'.repeat(50_000)}1${'}'.repeat(50_000)}`);
    const { batch, invalid } = parse(batchOf([errorEvent({ extra }), errorEvent()]));
    expect(batch.events).toHaveLength(1);
    expect(invalid).toEqual(['events[0]: Nested deeper than 32 levels']);
  });

  it('either takes or refuses any value in any field', () => {
    const field = fc.constantFrom(...Object.keys(fullErrorEvent()));
    fc.assert(
      fc.property(field, fc.jsonValue(), (name, value) => {
        try {
          parse(batchOf([fullErrorEvent({ [name]: value })]));
        } catch (error) {
          expect(error).toBeInstanceOf(Refusal);
          expect(['id', 'type', 'timestamp', 'count', 'exceptions']).toContain(name);
        }
      }),
      { numRuns: 1000 },
    );
  });
});

describe('the JSON Schema', () => {
  const validate = new Ajv().compile(wireJsonSchema());

  it('accepts every type, unknown types and unknown fields', () => {
    validate(batchOf([...everyType(), { type: 'replay' }, errorEvent({ later: 1, release: 4 })]));
    expect(validate.errors).toBeNull();
  });

  it.each(badBatches)('rejects a bad %s', (_field, batch) => {
    expect(validate(batch)).toBe(false);
  });
});
