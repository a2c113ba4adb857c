// Follows the README as a newcomer would: its shell commands, as written, in an app that has no Firebreak.
import assert from 'node:assert/strict';
import { execFileSync, execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { launchChromium } from '../e2e/support/chromium';
import lock from '../package-lock.json';

/** By CI itself, by e2e/package/start.slow.test.ts, and by check-package.ts. */
const RUN_ELSEWHERE = /^npm (test|start|install git)\b/;
const DEV_SERVER = /^npm run dev\b/;
const FOR_THE_INBOX = /`(npm install --save-dev libsql)`/;
const PATIENCE_MS = 90_000;

const LIBRARIES = [
  '@tanstack/react-query',
  '@vitejs/plugin-react',
  'react',
  'react-dom',
  'react-router',
  'vite',
] as const;

const readme = readFileSync('README.md', 'utf8');
const commands = [...readme.matchAll(/^```sh\n([^]*?)^```/gm)]
  .flatMap(([, block]) => block!.trim().split('\n'))
  .filter((command) => !RUN_ELSEWHERE.test(command))
  // Nobody is here to answer its question.
  .map((command) => command.replace('firebreak init', '$& --yes'));

const FILES = {
  'package.json': JSON.stringify({
    private: true,
    type: 'module',
    scripts: { dev: 'vite' },
    dependencies: Object.fromEntries(
      LIBRARIES.map((name) => [name, lock.packages[`node_modules/${name}`].version]),
    ),
  }),
  'index.html': '<div id="root"></div><script type="module" src="/src/main.tsx"></script>',
  'vite.config.ts': `import react from '@vitejs/plugin-react';
    export default { plugins: [react()] };`,
  'src/main.tsx': `import { QueryClientProvider } from '@tanstack/react-query';
    import { createRoot } from 'react-dom/client';
    import { RouterProvider } from 'react-router';
    import { queryClient } from './api/client';
    import { router } from './router';
    createRoot(document.getElementById('root')!).render(
      <QueryClientProvider client={queryClient}><RouterProvider router={router} /></QueryClientProvider>,
    );`,
  'src/api/client.ts': `import { QueryClient } from '@tanstack/react-query';
    export const queryClient = new QueryClient();`,
  'src/router.ts': `import { createBrowserRouter } from 'react-router';
    function loader(): never {
      throw new Error('The first load failed');
    }
    export const router = createBrowserRouter([{ path: '/', loader }]);`,
};

const app = mkdtempSync(join(tmpdir(), 'firebreak-readme-'));
const env = { ...process.env, NO_COLOR: '1', NODE_ENV: undefined, npm_config_audit: 'false' };

async function checkDevServer(command: string, hasInbox: boolean): Promise<void> {
  const browser = await launchChromium();
  const server = spawn(command, { cwd: app, env, shell: true, detached: true });
  const closed = once(server, 'close');
  let output = '';
  for (const stream of [server.stdout, server.stderr]) {
    stream.on('data', (text: Buffer) => (output += String(text)));
  }

  async function printed(pattern: RegExp): Promise<string> {
    const deadline = Date.now() + PATIENCE_MS;
    while (!pattern.test(output) && Date.now() < deadline) await sleep(100);
    assert.match(output, pattern);
    return pattern.exec(output)![0];
  }

  try {
    const url = await printed(/http:\/\/localhost:\d+\//);
    const page = await browser.newPage();
    await page.goto(url, { timeout: PATIENCE_MS });
    await printed(/loader \(src\/router\.ts:3:\d+\)/);
    if (!hasInbox) return void (await printed(/libsql|__firebreak/));
    await page.goto(`${url}__firebreak/`);
    await page.getByText('The first load failed').first().waitFor();
  } finally {
    await browser.close();
    if (server.exitCode === null) process.kill(-server.pid!);
    await closed;
  }
}

try {
  for (const [name, text] of Object.entries(FILES)) {
    mkdirSync(dirname(join(app, name)), { recursive: true });
    writeFileSync(join(app, name), text);
  }
  execFileSync('npm', ['pack', '--pack-destination', app], { stdio: 'pipe' });

  const devServer = commands.find((command) => DEV_SERVER.test(command));
  assert.ok(devServer);
  for (const command of commands) {
    console.log(`README: ${command}`);
    if (command === devServer) await checkDevServer(command, false);
    else execSync(command, { cwd: app, env, stdio: 'pipe' });
  }
  execSync(FOR_THE_INBOX.exec(readme)![1]!, { cwd: app, env, stdio: 'pipe' });
  await checkDevServer(devServer, true);
  console.log('The set-up in the README works.');
} finally {
  rmSync(app, { recursive: true, force: true });
}
