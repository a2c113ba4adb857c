// No container or service is started here. The files' own commands and settings are run, on the
// image's version of Node, with each absolute path moved into a temporary folder.
import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import { batchOf, errorEvent } from '../../packages/server/src/fixtures/batches';
import { temporaryFolder } from '../relay/serve';
import { repoRoot } from '../support/bundle';
import { freePort } from '../support/engines';
import { eventually } from '../support/eventually';
import { installNode } from './install';

const run = promisify(execFile);
const unitPath = join(repoRoot, 'deploy/firebreak.service');
const dockerfile = readFileSync(join(repoRoot, 'deploy/Dockerfile'), 'utf8');
const unit = readFileSync(unitPath, 'utf8');
const valuesOf = (text, prefix) =>
  text
    .split('\n')
    .filter((line) => line.startsWith(prefix))
    .map((line) => line.slice(prefix.length));

let node: string;
beforeAll(() => void (node = installNode(Number(/^FROM node:(\d+)/m.exec(dockerfile)[1]))));

async function expectToServe([command, ...args], env) {
  const child = spawn(command, args, { env, stdio: 'ignore' });
  const exit = once(child, 'exit');
  onTestFinished(() => void child.kill('SIGKILL'));
  const url = `http://127.0.0.1:${env.FIREBREAK_PORT}`;
  await eventually(async () => expect((await fetch(`${url}/healthz`)).status).toBe(200));
  await fetch(`${url}/events`, { method: 'POST', body: JSON.stringify(batchOf([errorEvent()])) });
  const headers = { authorization: `Bearer ${env.FIREBREAK_TOKEN}` };
  expect(await (await fetch(`${url}/api/groups`, { headers })).json()).toMatchObject({ total: 1 });
  expect(existsSync(env.FIREBREAK_DB)).toBe(true);
  return async () => {
    child.kill('SIGTERM');
    expect(await exit).toEqual([0, null]);
  };
}

it(
  'installs, serves and stops as the Dockerfile and the unit say',
  { timeout: 240_000 },
  async () => {
    const root = temporaryFolder();
    const move = (text) => text.replace(/\/(opt|data|var)\b/g, `${root}/$1`);
    const PATH = dirname(node) + delimiter + process.env.PATH;
    const environmentOf = async (settings) => ({
      PATH,
      ...Object.fromEntries(settings.map((it) => move(it).replace('$PATH', PATH).split('='))),
      FIREBREAK_HOST: '127.0.0.1',
      FIREBREAK_PORT: String(await freePort()),
      FIREBREAK_TOKEN: 'a-token-of-enough-length',
    });

    const cwd = move(valuesOf(dockerfile, 'WORKDIR ')[0]);
    mkdirSync(cwd, { recursive: true });
    await run('npm', ['pack', '--ignore-scripts', '--pack-destination', cwd], { cwd: repoRoot });
    await run(
      'sh',
      ['-c', `cp ${valuesOf(dockerfile, 'COPY ')[0]} && ${valuesOf(dockerfile, 'RUN ')[0]}`],
      { cwd },
    );

    const listOf = (instruction) => JSON.parse(valuesOf(dockerfile, instruction)[0]);
    const env = await environmentOf(valuesOf(dockerfile, 'ENV '));
    const [check, ...checkArgs] = listOf('HEALTHCHECK CMD ');
    const stopImage = await expectToServe([...listOf('ENTRYPOINT '), ...listOf('CMD ')], env);
    await run(check, checkArgs, { env });
    await stopImage();
    await expect(run(check, checkArgs, { env })).rejects.toMatchObject({ code: 1 });

    const command = move(valuesOf(unit, 'ExecStart=')[0]).split(' ');
    const stopUnit = await expectToServe(
      command,
      await environmentOf(valuesOf(unit, 'Environment=')),
    );
    await stopUnit();
  },
);

const hasSystemd = !spawnSync('systemd-analyze', ['--version']).error;

it.skipIf(!hasSystemd)('systemd finds no fault in the unit', () => {
  const { status, stderr } = spawnSync('systemd-analyze', ['verify', unitPath], {
    encoding: 'utf8',
  });
  expect([status, stderr.split('\n').filter((line) => line.includes('firebreak'))]).toEqual([
    0,
    [],
  ]);
});
