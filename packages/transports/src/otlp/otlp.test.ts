import root from '@opentelemetry/otlp-transformer/build/src/generated/root.js';
import { describe, expect, it, vi } from 'vitest';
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
import { mockBackend, status } from '../fixtures/backend';
import { otlpTransport } from '.';

const url = 'https://collector.test:4318';
const backend = mockBackend();
const send = (events, fields = {}, options = {}) =>
  otlpTransport({ url, ...options })(batchOf(events, fields), sendOptions());
const sent = () => JSON.parse(backend.requests.at(-1).body);
const records = () => sent().resourceLogs.flatMap(({ scopeLogs }) => scopeLogs[0].logRecords);
const attributesOf = ({ attributes }) =>
  Object.fromEntries(attributes.map(({ key, value }) => [key, value]));
const text = (stringValue) => ({ stringValue });

describe('the format', () => {
  it('survives the official protobuf definitions unchanged', async () => {
    const error = fullErrorEvent({
      extra: { nothing: null, huge: 1e30, list: [1, 'a', { b: false }] },
    });
    const others = [vitalEvent(), sessionEvent(), feedbackEvent(), recoveryEvent(error.id)];
    await send([error, ...others], { dropped: { noise: 2 } });
    const { ExportLogsServiceRequest: Message } = root.opentelemetry.proto.collector.logs.v1;
    const decoded = Message.decode(Message.encode(Message.fromObject(sent())).finish());
    expect(Message.toObject(decoded, { longs: String })).toEqual(sent());
    expect(records().map(({ eventName }) => eventName)).toEqual([
      'exception',
      'firebreak.dropped',
      'browser.web_vital',
      'firebreak.session',
      'firebreak.feedback',
      'firebreak.recovery',
    ]);
  });

  it('gives every record a line and a name that any viewer shows', async () => {
    const others = [
      vitalEvent(),
      sessionEvent(),
      feedbackEvent({ message: '' }),
      recoveryEvent('e1'),
    ];
    await send(others, { dropped: { noise: 2 } });
    expect(
      records()
        .map(({ body }) => body.stringValue)
        .sort(),
    ).toEqual([
      expect.stringContaining('recovered by'),
      'Feedback with no text',
      'LCP 1.20 s (good)',
      'Session started',
      'The sender dropped events: 2 noise',
    ]);
    for (const record of records())
      expect(attributesOf(record)['event.name']).toEqual(text(record.eventName));
  });

  it('says why in the body', async () => {
    const exceptions = [
      { name: 'TypeError', message: 't is undefined', diagnosis: 'order is undefined' },
    ];
    const why = {
      hint: 'Try this.',
      component: 'Invoice',
      inputs: { props: { order: 'undefined' } },
    };
    await send([errorEvent({ exceptions, ...why })]);
    expect(records()[0].body.stringValue.split('\n')).toEqual([
      'TypeError: order is undefined',
      'Message: t is undefined',
      'Component: Invoice',
      'Inputs: props { order: undefined }',
      'Hint: Try this.',
    ]);
  });

  it('follows the exception conventions', async () => {
    const event = fullErrorEvent({ timestamp: 1_700_000_000_123 });
    await send([event]);
    const [record] = records();
    expect(record).toMatchObject({
      timeUnixNano: '1700000000123000000',
      severityNumber: 17,
      body: text('TypeError: boom'),
    });
    expect(attributesOf(record)).toMatchObject({
      'exception.type': text('TypeError'),
      'exception.message': text('boom'),
      'exception.stacktrace': text(
        `${event.exceptions[0].stack}\nCaused by: AggregateError: all failed\n` +
          'Aggregated: Error: first\nc@https://app.test/app.js:3:4\nAggregated: Error: second',
      ),
      'log.record.uid': text(event.id),
      'user.id': text('7'),
      'firebreak.count': { intValue: '3' },
      'firebreak.tag.beta': { boolValue: true },
    });
  });

  it("has a trace in the record's own field", async () => {
    const traceId = '4bf92f3577b34da6a3ce929d0e0e4736';
    await send([errorEvent({ traceId }), errorEvent({ traceId: 'abc' })]);
    expect(records().map((record) => record.traceId)).toEqual([traceId, undefined]);
  });

  it('titles a failed request, and says what to group it by', async () => {
    const request = { method: 'PUT', url: '/api/orders/7', status: 500 };
    await send([errorEvent({ request }, 'Request failed with status code 500')]);
    const title = text(expect.stringContaining('PUT /api/orders/:id → 500'));
    expect(records()[0].body).toEqual(title);
    expect(attributesOf(records()[0])).toMatchObject({
      'exception.message': title,
      'firebreak.request.key': title,
      'firebreak.request.url': text('/api/orders/7'),
      'http.request.method': text('PUT'),
      'http.response.status_code': { intValue: '500' },
    });
  });

  it('tells noise, broken pages and twins', async () => {
    await send([
      errorEvent({ category: 'third-party' }),
      errorEvent({
        pageBroken: true,
        exceptions: [{ name: 'E', message: '', props: { digest: '123' } }],
      }),
      sessionEvent({ status: 'crashed', pageBroken: false }),
    ]);
    expect(records().map(({ severityText }) => severityText)).toEqual(['INFO', 'ERROR', 'INFO']);
    expect(records().map(attributesOf)).toMatchObject([
      { 'firebreak.category': text('third-party') },
      { 'firebreak.page_broken': { boolValue: true }, 'firebreak.tag.twin': text('123') },
      { 'firebreak.session.page_broken': { boolValue: false } },
    ]);
  });

  it('follows the web-vital conventions', async () => {
    await send([vitalEvent({ metricId: 'm1', navigationType: 'back-forward' })]);
    expect(attributesOf(records()[0])).toMatchObject({
      'browser.web_vital.name': text('lcp'),
      'browser.web_vital.value': { doubleValue: 1200 },
      'browser.web_vital.delta': { doubleValue: 1200 },
      'browser.web_vital.id': text('m1'),
      'browser.web_vital.rating': text('good'),
      'browser.web_vital.navigation_type': text('back-forward'),
    });
  });

  it('has a resource for each release', async () => {
    await send(
      ['1', '2', '1'].map((release) => errorEvent({ release })),
      {},
      { serviceName: 'shop' },
    );
    expect(sent().resourceLogs.map(({ resource }) => attributesOf(resource))).toMatchObject([
      { 'service.name': text('shop'), 'service.version': text('1') },
      { 'service.name': text('shop'), 'service.version': text('2') },
    ]);
  });

  it('carries original frames through the relay', async () => {
    const handle = createHandler({ maps: async () => cartMap, forward: otlpTransport({ url }) });
    await handle(postOf(batchOf([errorEvent()])));
    expect(attributesOf(records()[0])).toMatchObject({
      'exception.stacktrace': text(expect.stringContaining('boom\n    at total (src/cart.ts:2:3)')),
      'code.file.path': text('src/cart.ts'),
      'code.line.number': { intValue: '2' },
    });
  });
});

describe('delivery', () => {
  it('posts JSON to /v1/logs with fresh headers', async () => {
    await send([errorEvent()], {}, { headers: async () => ({ authorization: 'Bearer t' }) });
    const [request] = backend.requests;
    expect(request.url).toBe(`${url}/v1/logs`);
    expect(Object.fromEntries(request.headers)).toMatchObject({
      'content-type': 'application/json',
      authorization: 'Bearer t',
    });
  });

  it.each([
    [429, { retry: true, retryAfterMs: 3000 }],
    [502, { retry: true, retryAfterMs: 3000 }],
    [503, { retry: true, retryAfterMs: 3000 }],
    [504, { retry: true, retryAfterMs: 3000 }],
    [413, { tooLarge: true }],
    [400, { refused: true, unauthorized: false }],
    [401, { refused: true, unauthorized: true }],
    [403, { refused: true, unauthorized: false }],
    [408, { retry: true }],
    [500, { retry: true }],
    [204, { refused: [] }],
  ])('takes %i as %j', async (code, result) => {
    backend.respond = status(code, { 'retry-after': '3' });
    const answer: any = await send([errorEvent()]);
    expect([answer, answer.retry]).toMatchObject([result, (result as any).retry]);
  });

  it('takes a 403 for an expired token where headers are made afresh', async () => {
    backend.respond = status(403);
    expect(await send([errorEvent()], {}, { headers: () => ({}) })).toMatchObject({
      unauthorized: true,
    });
  });

  it('counts a reduced event once when its full form follows', async () => {
    const transport = otlpTransport({ url });
    const events = [errorEvent(), errorEvent({ count: 3 })];
    const reduced = events.map((event) => ({ ...event, count: 1, reduced: true }));
    for (const sending of [reduced, events]) await transport(batchOf(sending), sendOptions());
    const [details, more] = records();
    expect([details.eventName, more.eventName]).toEqual(['firebreak.details', 'exception']);
    expect(attributesOf(details)).not.toHaveProperty(['exception.type']);
    expect([details, more].map(attributesOf)).toMatchObject([
      { 'firebreak.count': { intValue: '0' }, 'firebreak.details.message': text('boom') },
      { 'firebreak.count': { intValue: '3' } },
    ]);
  });

  it('gives the true total as the largest count of each id, whatever is sent again', async () => {
    const [storm, single] = [errorEvent({ count: 40 }), errorEvent()];
    const reduced = [storm, single].map((event) => ({ ...event, count: 1, reduced: true }));
    const [page, nextPage] = [otlpTransport({ url }), otlpTransport({ url })];
    const largest = {};
    for (const [transport, events] of [
      [page, reduced],
      [page, [storm, single]],
      [nextPage, [storm]],
    ] as any) {
      await transport(batchOf(events), sendOptions());
      for (const record of records().map(attributesOf)) {
        const id = record['log.record.uid'].stringValue;
        largest[id] = Math.max(largest[id] ?? 0, record['firebreak.count'].intValue);
      }
    }
    expect(Object.values(largest)).toEqual([40, 1]);
  });

  it('tries an event six times while the collector answers 500, and a newer one longer', async () => {
    const transport = otlpTransport({ url });
    const [old, newer] = [errorEvent(), errorEvent()];
    backend.respond = status(500);
    for (let tries = 1; tries < 6; tries++) {
      expect(await transport(batchOf([old]), sendOptions())).toMatchObject({ retry: true });
    }
    expect(await transport(batchOf([old, newer]), sendOptions())).toMatchObject({
      refused: [old.id],
      retry: [newer.id],
    });
  });

  it.each([
    [401, '{"code":16,"message":"bad token hunter2!"}', '401: "bad token …". Check the key'],
    [
      400,
      "json encoding isn't supported\n",
      `400: "json encoding isn't supported". If it takes only protobuf`,
    ],
    [404, '<html><title>Not\u001b Found</title><p>hunter2!', '404: "Not Found". Check its url'],
    [
      200,
      '{"partialSuccess":{"rejectedLogRecords":1,"errorMessage":"too old"}}',
      '200: "too old". It rejected',
    ],
  ])("gives the collector's words for a %i, without the key", async (code, body, words) => {
    backend.respond = () => new Response(body, { status: code });
    const { problem }: any = await send(
      [errorEvent()],
      {},
      { headers: { authorization: 'Bearer hunter2!' } },
    );
    expect(problem).toContain(`The collector answered ${words}`);
  });

  it('rejects when the network fails', async () => {
    backend.respond = () => Response.error();
    await expect(send([errorEvent()])).rejects.toThrow('fetch');
  });

  it('counts a partial success and a mangled event, and retries neither', async () => {
    backend.respond = () => Response.json({ partialSuccess: { rejectedLogRecords: '1' } });
    const events = [errorEvent({ exceptions: [] }), errorEvent(), errorEvent()];
    expect(await send(events)).toMatchObject({ refused: [events[0].id, events[1].id] });
    expect(records()).toHaveLength(2);
  });

  it.each(['collector:4318', '', 'https://user:pass@collector.test'])(
    'says once that %j is no use',
    async (url) => {
      const error = vi.spyOn(console, 'error').mockImplementation(() => {});
      await expect(send([errorEvent()], {}, { url })).rejects.toThrow(
        'otlpTransport will send nothing: url ',
      );
      expect(error).toHaveBeenCalledOnce();
      error.mockRestore();
    },
  );
});
