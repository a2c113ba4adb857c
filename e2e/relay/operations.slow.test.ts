import { once } from 'node:events';
import {
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import {
  batchOf,
  cartMap,
  errorEvent,
  fullErrorEvent,
} from '../../packages/server/src/fixtures/batches';
import { fixturePath, readFixture } from '../released/fixture';
import { eventually } from '../support/eventually';
import { listen } from './backend';
import { finishCli, mapsFolder, startServe, temporaryFolder } from './serve';

const env = { FIREBREAK_TOKEN: 'a-token-of-enough-length' };

describe('maps that come late', () => {
  const events = readFixture('batch.json').events.filter(({ type }) => type === 'error');
  const culpritsOf = async (serve) =>
    (await serve.read('groups')).groups.map((it) => it.culprit).sort();

  it('are uploaded once, and applied to the stored events', async () => {
    const serve = await startServe(['--quiet'], { env });
    await serve.post(events);
    expect((await serve.read('groups')).missingMaps).toContainEqual(
      expect.objectContaining({ url: expect.stringContaining('index-DPLdyvv0.js'), events: 3 }),
    );

    const upload = (more = {}) =>
      finishCli(['upload', fixturePath('maps'), '--to', `${serve.url}/events`], {
        env: { ...env, ...more },
      });
    expect(await upload({ FIREBREAK_TOKEN: 'another-token-as-long' })).toEqual({
      code: 1,
      output: expect.stringContaining('does not accept the token in FIREBREAK_TOKEN'),
    });
    expect(await upload()).toEqual({
      code: 0,
      output: expect.stringMatching(/^\[1\/1\] index-DPLdyvv0.js \(\d+ KiB\)\nUploaded 1 map/),
    });
    expect((await upload()).output).toBe('Uploaded 0 map(s). The server had 1 already.\n');
    await eventually(async () =>
      expect(await culpritsOf(serve)).toEqual([
        'applyCoupon · src/basket.js:6',
        'shippingCost · src/basket.js:10',
        'totalOf · src/basket.js:2',
      ]),
    );
    expect(serve.output.match(/index-DPLdyvv0.js.*stay minified/g)).toHaveLength(1);
    expect(serve.output).not.toContain(env.FIREBREAK_TOKEN);
  });

  it('are applied when they are copied in', async () => {
    const folder = temporaryFolder();
    const serve = await startServe(['--quiet', '--maps', folder]);
    await serve.post(events);
    const name = readdirSync(fixturePath('maps')).find((file) => file.endsWith('.map'));
    copyFileSync(fixturePath(`maps/${name}`), join(folder, name));
    await eventually(async () =>
      expect(await culpritsOf(serve)).toContain('totalOf · src/basket.js:2'),
    );
  });

  it('go up one by one, so that a bad one stops no other', async () => {
    const serve = await startServe(['--max-map-mb', '1']);
    const folder = mapsFolder(cartMap);
    writeFileSync(join(folder, `${'0'.repeat(32)}.map`), '{ "version": 3, "mappings": ');
    writeFileSync(join(folder, `${'f'.repeat(32)}.map`), JSON.stringify(cartMap).padEnd(2 ** 21));
    const { code, output } = await finishCli(['upload', folder], {
      env: { FIREBREAK_TO: serve.url },
    });
    expect(code).toBe(1);
    for (const text of ['not a source map', '--max-map-mb', 'Uploaded 1 map(s)'])
      expect(output).toContain(text);
  });

  it("are not taken for uploaded by the app's own server", async () => {
    const url = await listen((_, response) => response.end('<!doctype html>'));
    const { code, output } = await finishCli(['upload', mapsFolder(cartMap), '--to', url]);
    expect([code, output]).toEqual([1, expect.stringContaining('not as a firebreak serve')]);
  });
});

it('tells a hook of a new error, a regression and a spike, though it fails at first', async () => {
  const alerts = [];
  let failures = 1;
  const hook = await listen(async (incoming, response) => {
    const body = await json(incoming);
    if (failures-- > 0) return response.writeHead(500).end();
    alerts.push(body);
    response.end();
  });
  const serve = await startServe(
    ['--webhook', `${hook}/secret`, '--public-url', 'https://errors.test/app'],
    { env },
  );
  const thrown = (fields = {}) => errorEvent(fields, '@everyone <!channel>');
  const first = thrown();
  await serve.post([first]);
  await eventually(() => expect(alerts).toHaveLength(1));
  const [{ id }] = (await serve.read('groups')).groups;
  expect(alerts[0].content).toContain(`https://errors.test/app/#/error?id=${id}&event=${first.id}`);
  expect(alerts[0].content + alerts[0].text).not.toMatch(/@everyone|<!channel/);

  await serve.change(`resolve?id=${id}`);
  await serve.post([thrown(), thrown({ count: 500 }), thrown({ count: 500 })]);
  serve.child.kill('SIGTERM');
  expect(await serve.exitCode).toBe(0);
  expect(alerts.map(({ alert }) => alert.kind).sort()).toEqual(['new', 'regression', 'spike']);
  expect(serve.output).not.toContain('/secret');
});

it('finishes the request in progress on SIGTERM, and leaves everything in one file', async () => {
  const cwd = temporaryFolder();
  const serve = await startServe(['--quiet'], { cwd });
  const sending = request(`${serve.url}/events`, {
    method: 'POST',
    headers: { expect: '100-continue' },
  });
  sending.flushHeaders();
  await once(sending, 'continue');
  serve.child.kill('SIGTERM');
  await eventually(() => expect(fetch(`${serve.url}/healthz`)).rejects.toThrow());
  const [response] = await once(sending.end(JSON.stringify(batchOf([errorEvent()]))), 'response');
  expect([response.resume().statusCode, await serve.exitCode]).toEqual([200, 0]);

  copyFileSync(join(cwd, '.firebreak/inbox.db'), join(cwd, 'alone.db'));
  expect((await (await startServe(['--db', 'alone.db'], { cwd })).read('groups')).total).toBe(1);
});

it('logs evictions with the flag that caused them', async () => {
  const serve = await startServe(['--quiet'], { env: { FIREBREAK_KEEP_EVENTS: '2' } });
  await serve.post([errorEvent(), errorEvent(), errorEvent()]);
  await eventually(() =>
    expect(serve.output).toMatch(/evicted 1 error event.*TypeError: boom.*--keep-events/),
  );
});

it('fails /healthz for as long as the disk has no room for events, and a backup blames its own', async () => {
  const cwd = temporaryFolder();
  const serve = await startServe(['--quiet'], { cwd, maxFileKib: 1000 });
  const large = () => errorEvent({ extra: { text: 'x'.repeat(200_000) } });
  const statuses = [];
  for (let post = 0; post < 6; post++) statuses.push((await serve.post([large()])).status);
  expect([statuses[0], statuses.at(-1)]).toEqual([200, 503]);
  for (let check = 0; check < 2; check++) {
    const response = await fetch(`${serve.url}/healthz`);
    expect([response.status, await response.text()]).toEqual([
      503,
      expect.stringContaining('free space'),
    ]);
  }
  expect(await finishCli(['backup', 'copy.db'], { cwd, maxFileKib: 100 })).toEqual({
    code: 1,
    output: expect.stringMatching(/^firebreak backup: cannot write copy.db: .*free space/),
  });
  expect(readdirSync(cwd)).toEqual(['.firebreak']);
});

describe('a backup', () => {
  it('is taken while events arrive, and restored over what a crash left', async () => {
    const cwd = temporaryFolder();
    const serve = await startServe(['--quiet'], { cwd });
    await serve.post([fullErrorEvent()]);
    const [{ id }] = (await serve.read('groups')).groups;
    await serve.change(`resolve?id=${id}`);
    let isBusy = true;
    const backup = finishCli(['backup', 'backups/inbox.db'], { cwd }).finally(
      () => (isBusy = false),
    );
    while (isBusy) expect((await serve.post([errorEvent(), errorEvent()])).status).toBe(200);
    const copied = Number(/Copied (\d+) event/.exec((await backup).output)[1]);
    expect(copied % 2).toBe(1);
    expect(statSync(join(cwd, 'backups/inbox.db')).mode & 0o077).toBe(0);

    const restore = () => finishCli(['restore', 'backups/inbox.db'], { cwd });
    expect(await restore()).toEqual({ code: 1, output: expect.stringContaining('is in use') });
    await serve.post([errorEvent({ fingerprint: ['after the backup'] })]);
    serve.child.kill('SIGKILL');
    await serve.exitCode;
    const { code, output } = await restore();
    expect([code, existsSync(join(cwd, /is now (.*)/.exec(output)[1]))]).toEqual([0, true]);

    const { groups } = await (await startServe([], { cwd })).read('groups?status=all');
    expect(groups).toContainEqual(expect.objectContaining({ id, status: 'resolved', count: 3 }));
    expect(groups.reduce((sum, { count }) => sum + count, 0)).toBe(copied + 2);
  });

  it('replaces an earlier backup and no other file, and a damaged one restores nothing', async () => {
    const cwd = temporaryFolder();
    const released = readFileSync(fixturePath('inbox.db'));
    writeFileSync(join(cwd, 'inbox.db'), released);
    writeFileSync(join(cwd, 'notes.txt'), 'notes');
    writeFileSync(join(cwd, 'damaged.db'), Buffer.from(released).fill(0x5a, 8192, 40_960));
    for (const [args, code, text] of [
      [['backup', 'copy.db'], 0, 'Copied'],
      [['backup', 'copy.db'], 0, 'Copied'],
      [['backup', 'notes.txt'], 1, 'is not an earlier backup'],
      [['backup', './inbox.db'], 1, 'is the database itself'],
      [['backup', 'other.db', '--db', 'absent.db'], 1, 'absent.db: there is no such file'],
      [['restore', 'damaged.db'], 1, 'damaged.db: the database is damaged'],
      [['restore', 'notes.txt'], 1, 'not a database'],
      [['restore', 'copy.db', '--db', 'typo/inbox.db'], 1, 'there is no database at'],
      [['restore', 'copy.db', '--db', 'new.db', '--create'], 0, 'Restored'],
    ]) {
      const result = await finishCli(args, { cwd, env: { FIREBREAK_DB: 'inbox.db' } });
      expect(result, args.join(' ')).toEqual({ code, output: expect.stringContaining(text) });
    }
    expect(readFileSync(join(cwd, 'inbox.db')).equals(released)).toBe(true);
    expect(readdirSync(cwd).filter((name) => !/-(wal|shm)$/.test(name))).toEqual([
      'copy.db',
      'damaged.db',
      'inbox.db',
      'new.db',
      'notes.txt',
    ]);
  });
});
