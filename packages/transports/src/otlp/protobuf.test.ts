import root from '@opentelemetry/otlp-transformer/build/src/generated/root.js';
import { afterEach, expect, it, vi } from 'vitest';
import {
  batchOf,
  errorEvent,
  fullErrorEvent,
  sendOptions,
  sessionEvent,
  vitalEvent,
} from '../../../server/src/fixtures/batches';
import { mockBackend } from '../fixtures/backend';
import { otlpTransport } from '.';

const { ExportLogsServiceRequest, ExportLogsServiceResponse } =
  root.opentelemetry.proto.collector.logs.v1;
const backend = mockBackend();
const send = (batch, encoding: any = 'protobuf') =>
  otlpTransport({ url: 'https://collector.test', encoding })(batch, sendOptions());
const answer =
  (bytes, status = 200) =>
  () =>
    new Response(Uint8Array.from(bytes), {
      status,
      headers: { 'content-type': 'application/x-protobuf' },
    });

afterEach(() => void vi.useRealTimers());

it('holds what the JSON holds, by the official decoder', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  const extra = {
    none: null,
    empty: '',
    zero: 0,
    no: false,
    minus: -3,
    big: 2 ** 53 - 1,
    half: 0.5,
    list: [[1], { é: '🔥' }],
    long: 'x'.repeat(20_000),
  };
  const traceId = '4bf92f3577b34da6a3ce929d0e0e4736';
  const batch = batchOf([fullErrorEvent({ extra, traceId }), vitalEvent(), sessionEvent()], {
    dropped: { noise: 1 },
  });
  await send(batch, 'json');
  await send(batch);
  const [json, binary] = backend.requests;
  expect(binary.headers.get('content-type')).toBe('application/x-protobuf');
  const decoded = ExportLogsServiceRequest.toObject(ExportLogsServiceRequest.decode(binary.bytes), {
    longs: String,
  });
  const [record] = decoded.resourceLogs[0].scopeLogs[0].logRecords;
  record.traceId = Buffer.from(record.traceId).toString('hex');
  expect(decoded).toEqual(JSON.parse(json.body));
});

it('reads a partial success, an empty receipt and a refusal', async () => {
  const events = [errorEvent(), errorEvent()];
  const partialSuccess = { rejectedLogRecords: 1, errorMessage: 'too old' };
  backend.respond = answer(ExportLogsServiceResponse.encode({ partialSuccess }).finish());
  expect(await send(batchOf(events))).toEqual({
    refused: [events[0].id],
    problem: expect.stringContaining('"too old"'),
  });
  backend.respond = answer([]);
  expect(await send(batchOf(events))).toEqual({ refused: [] });
  // A google.rpc.Status with the code 3 and a message.
  backend.respond = answer([8, 3, 18, 9, ...Buffer.from('no tenant')], 400);
  expect(await send(batchOf(events))).toMatchObject({
    refused: true,
    problem: 'The collector answered 400: "no tenant".',
  });
});

it('says that it knows no other encoding', async () => {
  const error = vi.spyOn(console, 'error').mockImplementation(() => {});
  await expect(send(batchOf([errorEvent()]), 'grpc')).rejects.toThrow(
    "must be 'json' or 'protobuf'",
  );
  error.mockRestore();
});
