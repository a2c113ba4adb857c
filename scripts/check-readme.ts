// Follows the README as a newcomer would: its shell commands and its files, as written, in a new app.
import assert from 'node:assert/strict';
import { execFileSync, execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { launchChromium } from '../e2e/support/chromium';
import lock from '../package-lock.json';

/** CI runs the first itself, and e2e/package/start.test.ts the second. */
const RUN_ELSEWHERE = /^npm (test|start)\b/;
const DEV_SERVER = /^npx vite dev\b/;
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
const blocksOf = (language: string): string[] =>
  [...readme.matchAll(/^```(\w+)\n([^]*?)^```/gm)]
    .filter((block) => block[1] === language)
    .map((block) => block[2]!);

const FILES = {
  'package.json': JSON.stringify({
    private: true,
    type: 'module',
    dependencies: Object.fromEntries(
      LIBRARIES.map((name) => [name, lock.packages[`node_modules/${name}`].version]),
    ),
  }),
  'index.html': '<div id="root"></div><script type="module" src="/src/main.tsx"></script>',
  'vite.config.ts': blocksOf('ts')[0]!,
  'src/main.tsx': blocksOf('tsx')[0]!,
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

async function checkDevServer(command: string): Promise<void> {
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

  const commands = blocksOf('sh')
    .flatMap((block) => block.trim().split('\n'))
    .filter((command) => !RUN_ELSEWHERE.test(command))
    .map((command) => command.replace('<the URL of this repository>', pathToFileURL('.').href));
  assert.ok(commands.some((command) => DEV_SERVER.test(command)));
  for (const command of commands) {
    console.log(`README: ${command}`);
    if (DEV_SERVER.test(command)) await checkDevServer(command);
    else execSync(command, { cwd: app, env, stdio: 'pipe' });
  }
  console.log('The set-up in the README works.');
} finally {
  rmSync(app, { recursive: true, force: true });
}
