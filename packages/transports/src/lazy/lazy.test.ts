import { expect, test, vi } from 'vitest';
import * as otlp from '../otlp';
import * as sentry from '../sentry';
import { loadLater } from './load-later';
import { otlpTransport } from './otlp';
import { sentryTransport } from './sentry';

const dsn = 'https://key:secret@sentry.example.test/prefix/7';

test('each has the outbox of the transport that it stands in for', () => {
  for (const options of [{ dsn }, { dsn, tunnel: 'https://app.test/tunnel' }]) {
    expect(sentryTransport(options).destination).toBe(sentry.sentryTransport(options).destination);
  }
  const options = { url: 'https://collector.example.test' };
  expect(otlpTransport(options).destination).toBe(otlp.otlpTransport(options).destination);
});

test('a failed load is tried again, and once loaded a batch starts at once', async () => {
  const real = vi.fn(async () => ({ refused: true }));
  const load = vi.fn().mockRejectedValueOnce(new Error('offline')).mockResolvedValue(real);
  const transport: any = loadLater('https://app.test/', load);
  await expect(transport('first')).rejects.toThrow('offline');
  expect(await transport('second')).toEqual({ refused: true });
  void transport('third');
  expect(real.mock.calls.map(([batch]: any) => batch)).toEqual(['second', 'third']);
  expect(load).toHaveBeenCalledTimes(2);
});
