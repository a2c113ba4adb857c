import { afterEach, beforeEach, expect, it, vi } from 'vitest';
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
  [['--service-name', 'shop'], 'need --otlp'],
  [['--prot', '1'], "Unknown option '--prot'"],
])('refuses %j', (args, message) => {
  expect(() => parseOptions(args)).toThrow(message);
});
