import { execFileSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { errorEvent } from '../../packages/server/src/fixtures/batches';
import { bareInstall, finishCli, startServe, temporaryFolder } from '../relay/serve';
import { fixturePath, readFixture } from '../released/fixture';
import { repoRoot } from '../support/bundle';
import { installNode, NODE_MAJORS } from './install';

describe.each(NODE_MAJORS)('Node %i', (major) => {
  let node: string;
  beforeAll(() => void (node = installNode(major)));

  it("needs no libsql, and takes turns with libsql on the release's file", async () => {
    const cwd = temporaryFolder();
    copyFileSync(fixturePath('inbox.db'), join(cwd, 'inbox.db'));
    const env = { FIREBREAK_DB: 'inbox.db', FIREBREAK_KEEP_DAYS: '100000', FIREBREAK_QUIET: '1' };
    const builtIn = { cwd, node, root: bareInstall(), env };
    const libsql = { cwd, node, env: { ...env, NODE_OPTIONS: '--no-experimental-sqlite' } };

    for (const [turn, driver] of [builtIn, libsql, builtIn].entries()) {
      const serve = await startServe([], driver);
      await serve.post([errorEvent({ user: { id: turn } }, 'Größe \0 \ud800')]);
      const { groups } = await serve.read('groups?search=größe+user:0');
      expect(groups).toMatchObject([{ count: turn + 1, users: turn + 1 }]);
      for (const { group } of readFixture('inbox-answers.json').groups) {
        const { id, ...figures } = group;
        expect((await serve.read(`group?id=${id}`)).group).toMatchObject(figures);
      }
      expect(serve.output).not.toContain('Experimental');
      expect((await finishCli(['backup', 'copy.db'], driver)).code).toBe(0);
      expect((await finishCli(['restore', 'copy.db'], driver)).output).toContain('is in use');
      // Killed, so that the other driver has a write-ahead log to read as well.
      serve.child.kill('SIGKILL');
      await serve.exitCode;
    }
    expect((await finishCli(['restore', 'copy.db'], builtIn)).code).toBe(0);
  });
});

it("passes the store's own tests on node:sqlite", { timeout: 300_000 }, () => {
  const vitest = [
    'node_modules/vitest/vitest.mjs',
    'run',
    '--maxWorkers',
    '1',
    '--project',
    'unit',
  ];
  const output = execFileSync(
    installNode(NODE_MAJORS[0]),
    [...vitest, 'packages/inbox/src/store'],
    {
      cwd: repoRoot,
      encoding: 'utf8',
      env: { ...process.env, NO_COLOR: '1' },
    },
  );
  expect(output).toMatch(/Tests +\d+ passed/);
});
