import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { otlpTransport } from 'firebreak/otlp';
import { createHandler } from 'firebreak/server';
import { expect, it, onTestFinished } from 'vitest';
import {
  batchOf,
  cartMap,
  errorEvent,
  postOf,
  vitalEvent,
} from '../../packages/server/src/fixtures/batches';
import { run } from '../react/install';
import { repoRoot } from '../support/bundle';
import { freePort } from '../support/engines';
import { eventually } from '../support/eventually';

const PREFIX = join(repoRoot, '.tmp/otel-tui');
const program = (name: string) => join(PREFIX, 'bin', name);
const hasMicromamba = !spawnSync('micromamba', ['--version']).error;

/** It has only a terminal interface, so it runs in a tmux of its own, whose screen can be read. */
async function startOtelTui() {
  if (!['otel-tui', 'tmux'].map(program).every(existsSync)) {
    await rm(PREFIX, { recursive: true, force: true });
    const channel = ['--override-channels', '--channel', 'conda-forge'];
    await run('micromamba', [
      'create',
      '--yes',
      '--quiet',
      '--prefix',
      PREFIX,
      ...channel,
      'otel-tui',
      'tmux',
    ]);
  }
  const folder = await mkdtemp(join(tmpdir(), 'otel-tui-'));
  const tmux = (...args: string[]) =>
    run(program('tmux'), ['-f', '/dev/null', '-S', join(folder, 'socket'), ...args]);
  const [http, grpc] = [await freePort(), await freePort()];
  const flags = [
    '--host',
    '127.0.0.1',
    '--http',
    `${http}`,
    '--grpc',
    `${grpc}`,
    '--disable-internal-metrics',
  ];
  await tmux('new-session', '-d', '-x', '300', '-y', '80', program('otel-tui'), ...flags);
  const pid = parseInt((await tmux('list-panes', '-F', '#{pane_pid}')).stdout);
  onTestFinished(async () => {
    // It outlives its terminal, whereas tmux ends with its last program.
    process.kill(pid, 'SIGKILL');
    await rm(folder, { recursive: true, force: true });
  });

  const url = `http://127.0.0.1:${http}`;
  const screen = async () => (await tmux('capture-pane', '-p')).stdout;
  await eventually(() => fetch(url));
  for (const tab of ['Traces', 'Metrics']) {
    await eventually(async () => expect(await screen()).toContain(`${tab} (`));
    await tmux('send-keys', 'Tab');
  }
  return { url, screen };
}

it('shows both encodings in a real OTLP receiver', { timeout: 300_000 }, async ({ skip }) => {
  if (!hasMicromamba) {
    console.warn(
      'The otel-tui test was skipped: it installs otel-tui with micromamba, which is not on the PATH.',
    );
    skip('micromamba is missing');
  }
  const { url, screen } = await startOtelTui();
  const log: string[] = [];
  const relayTo = (options) =>
    createHandler({
      maps: async () => cartMap,
      forward: otlpTransport(options),
      onError: ({ message }) => void log.push(message),
    });

  for (const encoding of ['json', 'protobuf']) {
    const events = [errorEvent({}, `sent as ${encoding}`), vitalEvent()];
    await relayTo({ url, encoding, serviceName: `shop-${encoding}` })(postOf(batchOf(events)));
    await eventually(async () => {
      const shown = await screen();
      expect(shown).toMatch(
        new RegExp(`shop-${encoding} .* ERROR +exception +TypeError: sent as ${encoding}`),
      );
      expect(shown).toMatch(new RegExp(`shop-${encoding} .* INFO +browser.web_vital +LCP 1.20 s`));
    });
  }
  expect(log).toEqual([]);

  await relayTo({ url: `${url}/logs`, encoding: 'protobuf' })(postOf(batchOf([errorEvent()])));
  expect(log).toEqual([expect.stringContaining('404: "404 page not found". Check its url')]);
});
