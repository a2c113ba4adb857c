import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { FLAGS, HELP } from './flags';
import { parseOptions } from './options';

beforeEach(() => void vi.stubEnv('FIREBREAK_TOKEN', ''));
afterEach(() => void vi.unstubAllEnvs());

it('listens on loopback by default', () => {
  expect(parseOptions([])).toMatchObject({ host: '127.0.0.1', port: 4319, token: undefined });
});

it.each([
  ['localhost', false],
  ['::1', false],
  ['0.0.0.0', true],
  ['::', true],
  ['inbox.test', true],
])('--host %s makes a token: %s', (host, hasToken) => {
  expect(parseOptions(['--host', host]).token?.length).toBe(hasToken ? 32 : undefined);
});

it.each([
  [['--trust-proxy', 'loopback'], '--trust-proxy'],
  [['--trust-proxy', '1'], '--trust-proxy'],
  [['--public-url', 'https://errors.test'], '--public-url'],
  [['--trust-proxy', 'none'], undefined],
  [['--trust-proxy', '0'], undefined],
])('%j makes a token for %s', (args, flag) => {
  const { token, randomTokenFor } = parseOptions(args);
  expect([token?.length, randomTokenFor]).toEqual([flag && 32, flag]);
});

it.each([
  [['--port', '70000'], '--port must be a whole number from 0 to 65535'],
  [['--keep-days', '1.5'], '--keep-days must be a whole number'],
  [['--host', ''], '--host is empty'],
  [['--token', 'short'], '--token needs at least 16'],
  [['--maps', import.meta.filename], 'is a file'],
  [['--sentry', 'https://sentry.test/7'], '--sentry: dsn has no key'],
  [['--otlp', 'localhost:4318'], '--otlp: url is not an http(s) URL'],
  [
    ['--otlp', 'https://collector.test', '--otlp-header', 'key'],
    '--otlp-header: it should look like',
  ],
  [['--service-name', 'shop'], 'needs --otlp or --json'],
  [['--otlp-protobuf'], 'need --otlp'],
  [['--sentry-group-id'], 'needs --sentry'],
  [['--forward', 'api.test/errors'], '--forward: '],
  [['--forward-header', 'A=b'], 'needs --forward'],
  [['--forward', 'https://api.test', '--forward-header', 'A=kéy€'], /^--forward-header: [^€]*$/],
  [['--trust-proxy', 'nginx'], '--trust-proxy: "nginx" is not a proxy'],
  [['--origin', 'app.test'], '--origin: "app.test" is not an origin'],
  [['--sender-limit', '0'], '--sender-limit must be a whole number'],
  [['--webhook', 'hooks.test/a'], '--webhook: '],
  [['--public-url', 'errors.test'], '--public-url should look like'],
  [['--prot', '1'], "Unknown option '--prot'"],
])('refuses %j', (args, message) => {
  expect(() => parseOptions(args)).toThrow(message);
});

it.each([
  [[], undefined],
  [['--trust-proxy', 'none'], false],
  [['--trust-proxy', '2'], 2],
  [
    ['--trust-proxy', 'loopback, 10.0.0.0/8', '--trust-proxy', '::1'],
    ['loopback', '10.0.0.0/8', '::1'],
  ],
])('%j trusts %j', (args, expected) => {
  expect(parseOptions(args).relay.trustProxy).toEqual(expected);
});

const stubAll = (variables) =>
  Object.entries(variables).forEach(([name, value]) => vi.stubEnv(name, value));

it('reads variables, which arguments override', () => {
  stubAll({
    FIREBREAK_PORT: '1',
    FIREBREAK_KEEP_DAYS: ' 7\r',
    FIREBREAK_ORIGIN: 'https://a.test, https://b.test,',
    FIREBREAK_QUIET: 'TRUE',
    FIREBREAK_NO_INBOX: '0',
    FIREBREAK_SENDER_LIMIT: 'off',
    FIREBREAK_MAP_CACHE_MB: '2',
    FIREBREAK_WEBHOOK: '',
    FIREBREAK_TOKEN: 'a-token-of-enough-length',
  });
  expect(parseOptions(['--port', '2'])).toMatchObject({
    ...{ port: 2, print: false, db: '.firebreak/inbox.db', alerts: undefined, showsToken: false },
    cacheBytes: 2 * 2 ** 20,
    retention: { days: 7 },
    origins: ['https://a.test', 'https://b.test'],
    relay: { limits: { maxPerSender: Infinity } },
  });
});

it("does not take Kubernetes's address of a service named firebreak for a port", () => {
  stubAll({ FIREBREAK_PORT: 'tcp://10.0.0.11:4319' });
  expect(parseOptions([]).port).toBe(4319);
});

it.each([
  ['FIREBREAK_KEEP_MB', '2GB', 'FIREBREAK_KEEP_MB must be a whole number'],
  ['FIREBREAK_QUIET', 'maybe', 'FIREBREAK_QUIET must be true or false'],
  ['FIREBREAK_TOKEN', 'short', 'FIREBREAK_TOKEN needs at least 16'],
  ['FIREBREAK_SENTRY', 'https://sentry.test/7', 'FIREBREAK_SENTRY: dsn has no key'],
])('names the variable when %s is %s', (name, value, message) => {
  stubAll({ [name]: value });
  expect(() => parseOptions([])).toThrow(message);
});

it('has every flag in its help', () => {
  expect(HELP.match(/(?<=^ {2}--)[\w-]+/gm)).toEqual(Object.keys(FLAGS));
});
