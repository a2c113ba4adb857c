// The deployment page's commands are run as they are written, on the image's version of Node, with
// each absolute path moved into a temporary folder. No container or service is started.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, it, onTestFinished } from 'vitest';
import { batchOf, errorEvent } from '../../packages/server/src/fixtures/batches';
import { temporaryFolder } from '../relay/serve';
import { fixturePath } from '../released/fixture';
import { repoRoot } from '../support/bundle';
import { freePort } from '../support/engines';
import { eventually } from '../support/eventually';
import { installNode } from './install';

const read = (path) => readFileSync(join(repoRoot, path), 'utf8');
const blocks = [...read('docs/deploying.md').matchAll(/^```sh\n([^]*?)^```/gm)];
const steps = blocks.flatMap(([, commands]) => commands.split(/^(?=# )/m));

/** One shell for all the steps, as an operator has. A command that fails ends it. */
function openShell(cwd, env) {
  const shell = spawn('bash', ['-e'], { cwd, env, detached: true });
  onTestFinished(() => void spawnSync('bash', ['-c', `kill -KILL -- -${shell.pid}`]));
  let errors = '';
  shell.stderr.on('data', (text) => (errors += text));
  const lines = createInterface({ input: shell.stdout })[Symbol.asyncIterator]();
  const exited = once(shell, 'exit').then(() => ({ value: undefined }));
  return async function run(commands) {
    shell.stdin.write(`{\n${commands}\n} < /dev/null\necho step-done\n`);
    for (let output = ''; ;) {
      const { value } = await Promise.race([lines.next(), exited]);
      if (value === undefined) throw new Error(`${commands}\nfailed: ${errors}`);
      if (value === 'step-done') return output;
      output += `${value}\n`;
    }
  };
}

it(
  'installs, serves, uploads, backs up and restores as the page says',
  { timeout: 240_000 },
  async () => {
    const node = installNode(Number(/^FROM node:(\d+)/m.exec(read('deploy/Dockerfile'))[1]) as 24);
    const [root, clone, port] = [temporaryFolder(), temporaryFolder(), await freePort()];
    const url = `http://127.0.0.1:${port}/`;
    const move = (text) =>
      text
        .replace(/(?<=[\s=:])\/(opt|data|var|etc)\b/g, `${root}/$1`)
        .replaceAll('https://errors.example.com/', url);
    for (const folder of [join(root, 'etc/systemd/system'), join(clone, 'deploy')]) {
      mkdirSync(folder, { recursive: true });
    }
    for (const file of ['deploy/Dockerfile', 'deploy/firebreak.service']) {
      writeFileSync(join(clone, file), move(read(file)));
    }
    execFileSync('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', clone], {
      cwd: repoRoot,
    });

    const PATH = dirname(node) + delimiter + process.env.PATH;
    const env = { ...process.env, PATH, BASE_PATH: PATH, ROOT: root, PORT: String(port) };
    const run = openShell(clone, env);
    const notRun = new Set(steps);
    function follow(title) {
      const step = steps.find((commands) => commands.startsWith(`# ${title}`));
      notRun.delete(step);
      return run(move(step));
    }
    await run(`source ${join(import.meta.dirname, 'stand-ins.sh')}`);
    await follow('Settings');
    const [, token] = /TOKEN=(.*)/.exec(readFileSync(join(root, 'etc/firebreak.env'), 'utf8'));
    const isUp = () =>
      eventually(async () => expect((await fetch(`${url}healthz`)).status).toBe(200));
    const post = (message) => {
      const body = JSON.stringify(batchOf([errorEvent({ fingerprint: [message] }, message)]));
      return fetch(`${url}events`, {
        method: 'POST',
        body,
        headers: { origin: 'https://app.example.com' },
      });
    };
    async function listed() {
      const response = await fetch(`${url}api/groups`, {
        headers: { authorization: `Bearer ${token}` },
      });
      return (await response.json()).groups.map(({ message }) => message).sort();
    }
    async function backUpAndRestore(manager) {
      await follow(`Start with ${manager}`);
      await isUp();
      await post('before');
      await follow(`Back up with ${manager}`);
      await post('after');
      expect(await listed()).toEqual(['after', 'before']);
      await follow(`Restore with ${manager}`);
      await isUp();
      expect(await listed()).toEqual(['before']);
    }

    await backUpAndRestore('Docker');
    await run('docker health; docker stop firebreak; if docker health; then exit 1; fi');
    await backUpAndRestore('systemd');
    // A project that has the package and has been built.
    cpSync(fixturePath('maps'), join(root, 'opt/firebreak/.firebreak/maps'), { recursive: true });
    await run(`cd ${root}/opt/firebreak; export FIREBREAK_TOKEN=${token}`);
    expect(await follow('Upload')).toContain('Uploaded 1 map');
    await run('systemctl stop firebreak');
    expect([...notRun]).toEqual([]);
  },
);

const hasSystemd = !spawnSync('systemd-analyze', ['--version']).error;

it.skipIf(!hasSystemd)('systemd finds no fault in the unit', () => {
  const unit = join(repoRoot, 'deploy/firebreak.service');
  const { status, stderr } = spawnSync('systemd-analyze', ['verify', unit], { encoding: 'utf8' });
  expect([status, stderr.split('\n').filter((line) => line.includes('firebreak'))]).toEqual([
    0,
    [],
  ]);
});
