import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { firebreak } from 'firebreak/vite';
import type { Browser } from 'playwright-core';
import { createServer } from 'vite';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { batchOf, errorEvent } from '../../packages/server/src/fixtures/batches';
import { repoRoot } from '../support/bundle';
import { discard, launchChromium } from '../support/chromium';
import { listen } from './backend';
import { bareInstall, temporaryFolder, withoutNodeSqlite } from './serve';

let browser: Browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser.close());

async function startVite(cors) {
  const server = await createServer({
    root: temporaryFolder(),
    configFile: false,
    logLevel: 'silent',
    plugins: [firebreak({ endpoint: '/events' })],
    server: { port: 0, host: '127.0.0.1', cors },
  });
  await server.listen();
  onTestFinished(() => server.close());
  const url = server.resolvedUrls.local[0];
  return { endpoint: `${url}events`, inbox: `${url}__firebreak/` };
}

it.each([
  ['vite dev', () => startVite(undefined)],
  ['vite dev with `cors: true`', () => startVite(true)],
])(
  'under %s, a page on another port can send events, and neither read nor erase them',
  async (_name, start) => {
    const { endpoint, inbox } = await start();
    const page = await browser.newPage();
    onTestFinished(() => discard(page));
    await page.goto(await listen((_, response) => response.end('Another project')));
    const call = (url, init = {}) =>
      page.evaluate(
        ([to, options]) =>
          fetch(to, options).then(
            (it) => it.text(),
            () => 'blocked',
          ),
        [url, init] as any,
      );

    const body = JSON.stringify(batchOf([errorEvent({ user: { id: 7 } })]));
    expect(await call(endpoint, { method: 'POST', body })).toBe('{"accepted":1}');
    expect(await call(`${inbox}api/groups`)).toBe('blocked');
    for (const init of [
      { headers: { 'x-requested-with': 'x' } },
      { headers: { authorization: 'Bearer x' } },
      { mode: 'no-cors' },
    ]) {
      await call(`${inbox}api/erase?user=7`, { method: 'POST', ...init });
    }
    await page.evaluate((url) => location.assign(url), inbox);
    await page.getByText('boom').waitFor();
  },
);

it.each([true, false])(
  'with no SQLite, vite dev prints errors, and says once how to get the inbox (addresses printed: %s)',
  async (printsUrls) => {
    const program = `
    import { createServer } from 'vite';
    import { firebreak } from ${JSON.stringify(join(bareInstall(), 'dist/vite.js'))};
    const server = await createServer({
      root: ${JSON.stringify(temporaryFolder())},
      plugins: [firebreak({ endpoint: '/events' })],
      server: { port: 0, host: '127.0.0.1' },
    });
    await server.listen();
    if (${printsUrls}) server.printUrls();
    const body = ${JSON.stringify(JSON.stringify(batchOf([errorEvent()])))};
    await fetch(server.resolvedUrls.local[0] + 'events', { method: 'POST', body });
    await server.close();`;
    const env = { PATH: process.env.PATH, ...withoutNodeSqlite };
    const args = ['--input-type=module', '--eval', program];
    const { stdout, stderr } = await promisify(execFile)(process.execPath, args, {
      cwd: repoRoot,
      env,
    });
    const output = stdout + stderr;
    expect(output).toContain('TypeError: boom');
    expect(output.match(/.*(inbox|__firebreak).*/g)).toEqual([
      expect.stringContaining('npm install --save-dev libsql'),
    ]);
  },
);
