import { rmSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { writeFiles } from '../../maps/builds';
import { press } from '../../maps/press';
import { startServer, type Server } from '../../maps/processes';
import { eventually } from '../../support/eventually';
import { open } from './page';
import { copyExample, NEXT, nextConfig, QUIET, readExample } from './project';

/** Each route is compiled when it is first asked for. */
const COMPILE_MS = 90_000;

describe.each(['--turbopack', '--webpack'])('`next dev %s`', { timeout: 300_000 }, (flag) => {
  let root: string;
  let server: Server;

  beforeAll(async () => {
    root = await copyExample(`dev${flag}`, {
      'next.config.ts': nextConfig({}),
      'proxy.ts': null,
      pages: null,
      'app/api/rates': null,
    });
    const args = [NEXT, 'dev', flag, '-H', '127.0.0.1', '-p', '$PORT'];
    server = await startServer(args, root, { ...QUIET, NODE_ENV: 'development' }, '/api/errors');
    for (const path of ['/page-error', '/orders/1']) await fetch(server.url + path);
  }, 900_000);
  afterAll(async () => {
    await server?.stop();
    if (root) rmSync(root, { recursive: true, maxRetries: 10 });
  });

  const printed = (text: RegExp) =>
    eventually(() => expect(server.output()).toMatch(text), COMPILE_MS);

  it("prints a browser's crash as source, also after a hot update", async () => {
    const page = await open(`${server.url}/page-error`);
    await press(page, 'Remove the last item');
    await printed(/cannot be empty\n +at Basket \(app\/Basket\.tsx:7:24\)\n +4 \|/);

    const connected = page.waitForEvent('console', (line) =>
      line.text().includes('[HMR] connected'),
    );
    await page.reload();
    await connected;
    const edited = readExample('app/Basket.tsx')
      .replace('\n', '\n\n\n')
      .replace('cannot be', 'is')
      .replace('Remove the last item', 'Remove it');
    // Turbopack's page subscribes to its chunks after it connects, and misses a save before that.
    let patience = 1000;
    await eventually(async () => {
      writeFiles(root, { 'app/Basket.tsx': `${edited}// Saved at ${Date.now()}\n` });
      await page.getByText('Remove it', { exact: true }).waitFor({ timeout: (patience *= 2) });
    }, COMPILE_MS);
    await press(page, 'Remove it');
    await printed(/basket is empty\n +at Basket \(app\/Basket\.tsx:9:24\)\n +6 \|/);
  });

  it("prints a server's error as source, and joins its twin in the inbox", async () => {
    const page = await open(`${server.url}/orders/7`);
    await printed(
      /Order 7 has no lines\n +at totalOf \(app\/orders\/\[id\]\/page\.tsx:2:9\)\n +1 \|/,
    );
    await printed(/Order 7 has no lines" reached the browser/);

    await page.goto(`${server.url}/__firebreak`);
    await page.getByText('has no lines').waitFor();
  });
});
