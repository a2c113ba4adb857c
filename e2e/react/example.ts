import { cp, mkdir, mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { BrowserContext } from 'playwright-core';
import { createLogger, createServer, preview } from 'vite';
import { repoRoot } from '../support/bundle';
import { run } from './install';

/** Serves a copy of the example, so that it has an inbox of its own. */
export async function serveExample(mode: 'preview' | 'dev') {
  await mkdir(join(repoRoot, '.tmp'), { recursive: true });
  // Two levels down, where its tsconfig.json expects to be.
  const root = await mkdtemp(join(repoRoot, '.tmp/dashboard-'));
  await cp(join(repoRoot, 'examples/dashboard'), root, {
    recursive: true,
    filter: (path) => !/dashboard\/(dist|node_modules|\.\w+)$/.test(path),
  });
  const printed: string[] = [];
  const print = (text: string) => void printed.push(stripVTControlCharacters(text));
  const customLogger = { ...createLogger('silent'), warn: print };
  const address = { host: '127.0.0.1', port: 0 };

  async function startPreview() {
    await run(process.execPath, [join(repoRoot, 'node_modules/vite/bin/vite.js'), 'build'], {
      cwd: root,
      env: { ...process.env, NODE_ENV: 'production' },
    });
    return preview({ root, customLogger, preview: address });
  }
  async function startDev() {
    const cacheDir = join(root, 'node_modules/.vite');
    return (await createServer({ root, cacheDir, customLogger, server: address })).listen();
  }
  const server = await (mode === 'dev' ? startDev() : startPreview());

  return {
    url: server.resolvedUrls!.local[0],
    printed,
    async close() {
      await server.close();
      await rm(root, { recursive: true, maxRetries: 3 });
    },
  };
}

/** Gives the events that the context's pages have posted, once for each id. */
export function watchEvents(context: BrowserContext) {
  const events = new Map<string, any>();
  context.on('request', (request) => {
    if (!request.url().endsWith('/api/errors')) return;
    for (const event of request.postDataJSON()?.events ?? []) events.set(event.id, event);
  });
  return (type = 'error') => [...events.values()].filter((event) => event.type === type);
}
