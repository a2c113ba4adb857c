import { expect, it, vi } from 'vitest';
import { batchOf, cartMap, errorEvent, postOf, sessionEvent } from '../fixtures/batches';
import { createHandler } from '../relay/handler';
import { jsonLines } from './json-lines';

async function linesFor(events, fields = {}) {
  const lines: string[] = [];
  const forward = jsonLines({ service: 'shop', write: (line) => lines.push(line) });
  await createHandler({ maps: async () => cartMap, forward })(postOf(batchOf(events, fields)));
  return lines;
}

it('has the fields that Datadog, Google Cloud and Loki read', async () => {
  const event = errorEvent({
    release: '1.4',
    environment: 'prod',
    inputs: { props: { cart: 'null' } },
  });
  const stack = expect.stringMatching(/^TypeError: boom\n {4}at total \(src\/cart.ts:2:3\)/);
  const entry = JSON.parse((await linesFor([event]))[0]);
  expect(entry).toMatchObject({
    status: 'error',
    service: 'shop',
    version: '1.4',
    env: 'prod',
    error: { kind: 'TypeError', message: 'boom', stack, fingerprint: entry.firebreak.groupId },
    severity: 'ERROR',
    serviceContext: { service: 'shop', version: '1.4' },
    stack_trace: stack,
    context: { reportLocation: { filePath: 'src/cart.ts', lineNumber: 2 } },
    level: 'error',
    firebreak: { id: event.id, count: 1, groupId: expect.any(String) },
  });
  expect(entry.message).toContain('TypeError: boom\nInputs: props { cart: null }');
});

it("opens no error for noise, sessions or drops, and keeps a sender's text on its line", async () => {
  const noise = errorEvent({ category: 'third-party' }, 'a\nb\u2028c\u009b');
  const lines = await linesFor([noise, sessionEvent()], { dropped: { noise: 2 } });
  expect(lines.join('')).not.toMatch(/[\n\u2028\u009b]|stack_trace|@type/);
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([
    { level: 'info', message: expect.stringContaining('a') },
    { level: 'info', message: 'Session started' },
    { level: 'warning', message: 'The sender dropped events: 2 noise' },
  ]);
});

it('writes to stdout, and fails the batch if that fails', async () => {
  const write = vi
    .spyOn(process.stdout, 'write')
    .mockImplementation((_, done: any) => done(new Error('EPIPE')));
  await expect(jsonLines()(batchOf([sessionEvent()]))).rejects.toThrow('EPIPE');
  expect(write.mock.calls[0][0]).toMatch(/^\{.*\}\n$/);
  write.mockRestore();
});
