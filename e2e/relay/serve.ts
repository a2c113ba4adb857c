import { spawn } from 'node:child_process';
import { eventually } from '../support/eventually';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { batchOf } from '../../packages/server/src/fixtures/batches';
import { repoRoot } from '../support/bundle';

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'firebreak-serve-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs the built command, until the end of the test at most. */
export function runCli(args: string[], { cwd = temporaryFolder(), root = repoRoot } = {}) {
  const env = { ...process.env, FORCE_COLOR: '0', FIREBREAK_TOKEN: '' };
  const child = spawn(process.execPath, [join(root, 'dist/cli.js'), ...args], { cwd, env });
  const run = { child, output: '', exitCode: once(child, 'close').then(([code]) => code) };
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => (run.output += text));
  }
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await run.exitCode;
  });
  return run;
}

export async function startServe(args: string[] = [], options = {}) {
  const run = runCli(['serve', '--port', '0', ...args], options);
  const url = await eventually(() => {
    const address = /http:\/\/127\.0\.0\.1:\d+(?=\/events)/.exec(run.output);
    if (!address) throw new Error(`serve has not started: ${run.output}`);
    return address[0];
  });
  return Object.assign(run, {
    url,
    post: (events: unknown[], headers = {}) =>
      fetch(`${url}/events`, { method: 'POST', headers, body: JSON.stringify(batchOf(events)) }),
    read: async (path: string) => (await fetch(`${url}/api/${path}`)).json(),
  });
}

/** A maps folder in which this map belongs to the debug ID of `fullErrorEvent`. */
export function mapsFolder(map: object) {
  const folder = temporaryFolder();
  writeFileSync(join(folder, '11111111-2222-4333-8444-555555555555.map'), JSON.stringify(map));
  return folder;
}
