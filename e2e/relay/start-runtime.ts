import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { build } from 'esbuild';
import { onTestFinished } from 'vitest';

export const runtimesFolder = join(import.meta.dirname, 'runtimes');

/** With install scripts off, a runtime's binary stays in the package for this platform. */
function findBinary(scope: string, path: string) {
  const folder = join(runtimesFolder, 'node_modules', scope);
  const file = process.platform === 'win32' ? `${path}.exe` : path;
  return readdirSync(folder)
    .sort()
    .map((name) => join(folder, name, file))
    .find(existsSync);
}

async function startProcess(binary: string, args: string[], cwd: string, serve: string) {
  writeFileSync(join(cwd, 'main.js'), `import app from './app.js';\n${serve}`);
  const env = { ...process.env, DO_NOT_TRACK: '1', DENO_NO_UPDATE_CHECK: '1', NO_COLOR: '1' };
  const child = spawn(binary, [...args, 'main.js'], {
    cwd,
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void child.kill());
  const [port] = await Promise.race([
    once(createInterface(child.stdout), 'line'),
    once(child, 'exit').then(() => Promise.reject(new Error(`${binary} did not start`))),
  ]);
  return `http://127.0.0.1:${port}`;
}

/** Each serves the `app.js` of a folder until the end of the test, and returns its address. */
export const startBun = (cwd: string) =>
  startProcess(
    findBinary('@oven', 'bin/bun'),
    ['--no-install'],
    cwd,
    `console.log(Bun.serve({ hostname: '127.0.0.1', port: 0, fetch: app.fetch }).port);`,
  );

export const startDeno = (cwd: string, permissions: string[] = []) =>
  startProcess(
    findBinary('@deno', 'deno'),
    ['run', '--no-remote', '--no-lock', '--no-prompt', '--allow-net=127.0.0.1', ...permissions],
    cwd,
    `Deno.serve({ hostname: '127.0.0.1', port: 0, onListen: ({ port }) => console.log(port) }, app.fetch);`,
  );

/** The Worker is bundled as Wrangler would, and can reach nothing but `backendUrl`. */
export async function startWorkerd(entry: string, backendUrl: string, { flags = [] } = {}) {
  const { Miniflare, Response } = createRequire(join(runtimesFolder, 'package.json'))('miniflare');
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    format: 'esm',
    conditions: ['workerd', 'worker', 'browser'],
    write: false,
  });
  const miniflare = new Miniflare({
    modules: [{ type: 'ESModule', path: 'worker.js', contents: outputFiles[0].text }],
    compatibilityDate: '2026-04-01',
    compatibilityFlags: flags,
    host: '127.0.0.1',
    cf: false,
    async outboundService(request) {
      const { pathname, search } = new URL(request.url);
      const { method } = request;
      const body = method === 'POST' ? await request.text() : undefined;
      const answer = await fetch(backendUrl + pathname + search, { method, body });
      return new Response(await answer.text(), { status: answer.status });
    },
  });
  onTestFinished(() => miniflare.dispose());
  return (await miniflare.ready).origin;
}
