import { spawn } from 'node:child_process';
import { eventually } from '../support/eventually';
import { once } from 'node:events';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { batchOf } from '../../packages/server/src/fixtures/batches';
import { repoRoot } from '../support/bundle';

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'firebreak-serve-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs the built command, until the end of the test at most. */
export function runCli(
  args: string[],
  {
    cwd = temporaryFolder(),
    root = repoRoot,
    node = process.execPath,
    env: variables = {},
    maxFileKib = 0,
  } = {},
) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(FIREBREAK|OTEL)_/.test(name),
  );
  const env = { ...Object.fromEntries(inherited), FORCE_COLOR: '0', ...variables };
  // A limit on the size of files stands in for a disk that fills up.
  const limited = maxFileKib ? ['bash', '-c', `ulimit -f ${maxFileKib}; exec "$@"`, '-'] : [];
  const [command, ...rest] = [...limited, node, join(root, 'dist/cli.js'), ...args];
  const child = spawn(command, rest, { cwd, env });
  const run = {
    child,
    output: '',
    stdout: '',
    exitCode: once(child, 'close').then(([code]) => code),
  };
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => (run.output += text));
  }
  child.stdout.on('data', (text) => (run.stdout += text));
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await run.exitCode;
  });
  return run;
}

/** Runs a command to its end. */
export async function finishCli(args: string[], options = {}) {
  const run = runCli(args, options);
  return { code: await run.exitCode, output: run.output };
}

export async function startServe(args: string[] = [], options: any = {}) {
  const run = runCli(['serve', '--port', '0', ...args], options);
  const url = await eventually(() => {
    const address = /http:\/\/127\.0\.0\.1:\d+(?=\/events)/.exec(run.output);
    if (!address) throw new Error(`serve has not started: ${run.output}`);
    return address[0];
  });
  const token = options.env?.FIREBREAK_TOKEN;
  const headers = {
    'x-requested-with': 'test',
    ...(token && { authorization: `Bearer ${token}` }),
  };
  return Object.assign(run, {
    url,
    post: (events: unknown[], headers = {}) =>
      fetch(`${url}/events`, { method: 'POST', headers, body: JSON.stringify(batchOf(events)) }),
    read: async (path: string) => (await fetch(`${url}/api/${path}`, { headers })).json(),
    change: (path: string) => fetch(`${url}/api/${path}`, { method: 'POST', headers }),
  });
}

/** A maps folder in which this map belongs to the debug ID of `fullErrorEvent`. */
export function mapsFolder(map: object) {
  const folder = temporaryFolder();
  writeFileSync(join(folder, '11111111-2222-4333-8444-555555555555.map'), JSON.stringify(map));
  return folder;
}

export const manifest = JSON.parse(readFileSync(join(repoRoot, 'package.json'), 'utf8'));

export const withoutNodeSqlite = process.getBuiltinModule('node:sqlite')
  ? { NODE_OPTIONS: '--no-experimental-sqlite' }
  : {};

/** The built package with its dependencies alone, and so without libsql. Pass it as `root`. */
export function bareInstall() {
  const root = temporaryFolder();
  for (const path of ['dist', 'package.json']) {
    cpSync(join(repoRoot, path), join(root, path), { recursive: true });
  }
  for (const name of Object.keys(manifest.dependencies)) {
    const link = join(root, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(repoRoot, 'node_modules', name), link, 'junction');
  }
  return root;
}
