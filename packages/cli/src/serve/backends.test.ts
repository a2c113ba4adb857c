import { afterEach, expect, it, vi } from 'vitest';
import { batchOf, errorEvent, sendOptions } from '../../../server/src/fixtures/batches';
import { parseOptions } from './options';

afterEach(() => {
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
});

/** What the backends that these settings name would be sent. */
async function requestsWith(variables, args = []) {
  for (const [name, value] of Object.entries<string>(variables)) vi.stubEnv(name, value);
  const requests = [];
  vi.stubGlobal('fetch', async (url, init) => {
    const request = new Request(url, init);
    requests.push({
      url: request.url,
      ...Object.fromEntries(request.headers),
      body: await request.text(),
    });
    return new Response('{}');
  });
  const { forward, forwarding } = parseOptions(args);
  const batch = batchOf([errorEvent({ groupId: 'our-group' })]);
  for (const send of forward) await send(batch, sendOptions());
  return { requests, forwarding };
}

const ENDPOINT = 'OTEL_EXPORTER_OTLP_ENDPOINT';
const base = { [ENDPOINT]: 'https://collector.test/otlp/' };
const key = { OTEL_EXPORTER_OTLP_HEADERS: 'Authorization=Basic%20YQ==, x-team=a%2Cb' };
const protobuf = { 'content-type': 'application/x-protobuf' };
const naming = (service) => ({ body: expect.stringContaining(`"stringValue":"${service}"`) });

it.each([
  [base, [], { url: 'https://collector.test/otlp/v1/logs', 'content-type': 'application/json' }],
  [
    { ...base, OTEL_EXPORTER_OTLP_LOGS_ENDPOINT: 'https://logs.test/in' },
    [],
    { url: 'https://logs.test/in' },
  ],
  [{ ...base, ...key }, [], { authorization: 'Basic YQ==', 'x-team': 'a,b' }],
  [{ ...base, ...key, OTEL_EXPORTER_OTLP_LOGS_HEADERS: 'x-team=c' }, [], { 'x-team': 'c' }],
  [
    key,
    ['--otlp', 'https://a.test', '--otlp-header', 'X-Team=d'],
    { authorization: 'Basic YQ==', 'x-team': 'd' },
  ],
  [{ ...base, OTEL_EXPORTER_OTLP_PROTOCOL: 'http/protobuf' }, [], protobuf],
  [{}, ['--otlp', 'https://a.test', '--otlp-protobuf'], protobuf],
  [{ ...base, OTEL_SERVICE_NAME: 'shop' }, [], naming('shop')],
  [{ ...base, OTEL_RESOURCE_ATTRIBUTES: 'a=b,service.name=till' }, [], naming('till')],
  [{ ...base, OTEL_SERVICE_NAME: 'shop' }, ['--service-name', 'web'], naming('web')],
  [
    { FIREBREAK_FORWARD_HEADER: 'Authorization: Bearer k' },
    ['--forward', 'https://api.test/e'],
    { url: 'https://api.test/e', authorization: 'Bearer k' },
  ],
  [
    {},
    ['--sentry', 'https://k@sentry.test/1', '--sentry-group-id'],
    { body: expect.stringContaining('"fingerprint":["our-group"]') },
  ],
])('with %j and %j, it sends %j', async (variables, args, request) => {
  expect((await requestsWith(variables, args)).requests).toMatchObject([request]);
});

it("keeps one collector's key from another", async () => {
  const { requests } = await requestsWith({ ...base, ...key }, ['--otlp', 'https://other.test']);
  expect(requests.map(({ url, authorization }) => [url, authorization])).toEqual([
    ['https://other.test/v1/logs', undefined],
  ]);
});

it.each([
  [{ ...base, OTEL_EXPORTER_OTLP_PROTOCOL: 'grpc' }, [expect.stringContaining('PROTOCOL is grpc')]],
  [{ [ENDPOINT]: 'collector:4317' }, [expect.stringContaining(`${ENDPOINT} is not`)]],
  [{ ...base, OTEL_SDK_DISABLED: 'TRUE' }, []],
  [{ ...base, OTEL_LOGS_EXPORTER: 'none' }, []],
  [
    { FIREBREAK_FORWARD: 'http://localhost:4319/events' },
    [expect.stringContaining('is this server')],
  ],
  [
    {
      FIREBREAK_FORWARD: 'https://errors.test/events',
      FIREBREAK_PUBLIC_URL: 'https://errors.test',
    },
    [expect.stringContaining('is this server')],
  ],
])('starts, and sends nothing, with %j', async (variables, forwarding) => {
  expect(await requestsWith(variables)).toEqual({ requests: [], forwarding });
});
