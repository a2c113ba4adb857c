import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import { cartMap, errorEvent, fullErrorEvent } from '../../packages/server/src/fixtures/batches';
import { eventually } from '../support/eventually';
import { listen, startBackend } from './backend';
import {
  bareInstall,
  manifest,
  mapsFolder,
  runCli,
  startServe,
  temporaryFolder,
  withoutNodeSqlite,
} from './serve';

it('prints original source, inert, and stops cleanly', async () => {
  const serve = await startServe(['--maps', mapsFolder(cartMap)]);
  const escape = '\u001b]0;title\u0007\u009b2J';
  await serve.post([fullErrorEvent(), errorEvent({}, escape), errorEvent({ count: escape })]);
  await eventually(() => expect(serve.output).toContain('1 invalid'));
  expect(serve.output).toContain('at total (src/cart.ts:2:3)');
  expect(serve.output).toContain('return cart.items.length;');
  expect(serve.output.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  serve.child.kill('SIGINT');
  expect(await serve.exitCode).toBe(0);
});

it('takes events from loopback and listed origins, under those host names only', async () => {
  const serve = await startServe(['--origin', 'https://app.test']);
  const statusFrom = async (origin) => (await serve.post([errorEvent()], { origin })).status;
  expect(await statusFrom('http://localhost:5173')).toBe(200);
  expect(await statusFrom('https://app.test')).toBe(200);
  expect(await statusFrom('https://other.test')).toBe(403);
  await eventually(() => expect(serve.output).toContain('allow it with --origin'));

  for (const [method, path] of [
    ['POST', '/events'],
    ['GET', '/api/groups'],
  ]) {
    const headers = { host: 'other.test', origin: 'http://other.test' };
    const [response] = await once(request(serve.url + path, { method, headers }).end(), 'response');
    expect(response.resume().statusCode).toBe(403);
  }
});

it('keeps what it acknowledged through kill -9, and counts a resent id once', async () => {
  const cwd = temporaryFolder();
  const first = await startServe(['--quiet'], { cwd });
  const acknowledged = [];
  const sent = [];
  const senders = Array.from({ length: 4 }, async () => {
    for (;;) {
      const events = [errorEvent(), errorEvent()];
      sent.push(...events);
      if (!(await first.post(events).catch(() => undefined))?.ok) return;
      if (acknowledged.push(...events) >= 60) first.child.kill('SIGKILL');
    }
  });
  await Promise.all([...senders, first.exitCode]);
  expect(acknowledged.length).toBeGreaterThanOrEqual(60);

  const second = await startServe(['--quiet'], { cwd });
  for (const { id } of acknowledged)
    expect((await second.read(`groups?search=${id}`)).total).toBe(1);
  await second.post(sent);
  expect((await second.read('groups')).groups).toMatchObject([{ count: sent.length }]);
});

it('prints and forwards with only its dependencies installed, and says how to get the inbox', async () => {
  const root = bareInstall();
  const backend = await startBackend();
  const flags = ['--sentry', backend.dsn, '--otlp', backend.url, '--otlp-header', 'X-Key=a=b'];
  const serve = await startServe(flags, { root, env: withoutNodeSqlite });

  expect((await serve.post([errorEvent()])).status).toBe(200);
  await eventually(() => expect(serve.output).toContain('TypeError: boom'));
  expect(serve.output).toContain('npm install --save-dev libsql');
  expect(await (await fetch(serve.url)).text()).toContain('npm install --save-dev libsql');
  expect([backend.sentryEvents().length, backend.logRecords().length]).toEqual([1, 1]);
  expect(backend.requests.find(({ path }) => path === '/v1/logs').headers['x-key']).toBe('a=b');
});

it('with --json and --forward, mapped events go to stdout, alone there, and to an API', async () => {
  const batches = [];
  const api = await listen(async (incoming, response) => {
    batches.push({ key: incoming.headers['x-key'], ...((await json(incoming)) as object) });
    response.end();
  });
  const env = { FIREBREAK_FORWARD_HEADER: 'X-Key=a-secret' };
  const serve = await startServe(['--json', '--forward', api, '--maps', mapsFolder(cartMap)], {
    env,
  });
  await serve.post([fullErrorEvent(), { type: 'error' }], { 'accept-language': 'de-CH,de;q=0.9' });
  serve.child.kill('SIGTERM');
  await serve.exitCode;

  const lines = serve.stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(JSON.stringify(lines[0])).toContain('src/cart.ts:2:3');
  const exceptions = expect.arrayContaining([
    expect.objectContaining({ frames: expect.any(Array) }),
  ]);
  expect(batches).toMatchObject([{ key: 'a-secret', locale: 'de-CH', events: [{ exceptions }] }]);
  expect(serve.output).not.toContain('a-secret');
});

it('needs its token for reading but not for events', async () => {
  const token = 'a-token-of-enough-length';
  const serve = await startServe(['--token', token]);
  expect(serve.output).toContain(`${serve.url}/?token=${token}`);
  expect((await serve.post([errorEvent()])).status).toBe(200);
  expect((await fetch(`${serve.url}/api/groups`)).status).toBe(401);
});

it('behind a proxy with no token of its own, takes events, hides them and says how to set one', async () => {
  const serve = await startServe(['--trust-proxy', 'loopback']);
  expect((await serve.post([errorEvent()], { 'x-forwarded-for': '192.0.2.1' })).status).toBe(200);
  expect((await serve.read('groups')).error).toContain('FIREBREAK_TOKEN');
  expect(serve.output).toMatch(/--trust-proxy .* FIREBREAK_TOKEN/);
  const [, token] = /\?token=(\S+)/.exec(serve.output);
  const headers = { authorization: `Bearer ${token}` };
  expect((await fetch(`${serve.url}/api/groups`, { headers })).status).toBe(200);
});

it('says that a port is busy', async () => {
  const { port } = new URL((await startBackend()).url);
  const run = runCli(['serve', '--port', port]);
  expect([await run.exitCode, run.output]).toEqual([
    1,
    expect.stringContaining(`port ${port} is in use`),
  ]);
});

it.each([
  [['--version'], 0, manifest.version],
  [['serve', '--help'], 0, '--origin'],
  [['sevre'], 2, '"sevre" is not a command'],
  [['serve', '--port', '0', '--db', '.'], 1, 'cannot open .'],
])('%j exits with %i', async (args, code, text) => {
  const run = runCli(args);
  expect([await run.exitCode, run.output]).toEqual([code, expect.stringContaining(text)]);
});
