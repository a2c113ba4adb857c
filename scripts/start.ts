import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { preview } from 'vite';
import { runTasks } from './commands.js';

const EXAMPLE = 'examples/dashboard';
const HOST = '127.0.0.1';
const RECEIVER_PORT = 4319;

async function isFree(port: number): Promise<boolean> {
  const probe = createServer().listen(port, HOST);
  try {
    await once(probe, 'listening');
    await once(probe.close(), 'close');
    return true;
  } catch {
    return false;
  }
}

async function nextFreePort(first: number): Promise<number> {
  let port = first;
  while (!(await isFree(port))) port++;
  if (port !== first) console.log(`Port ${first} is in use, so the receiver takes ${port}.`);
  return port;
}

console.log('Building the SDK and the example');
runTasks('build');

const port = await nextFreePort(RECEIVER_PORT);
const receiverUrl = `http://${HOST}:${port}`;
const receiver = spawn(
  process.execPath,
  [
    'dist/cli.js',
    'serve',
    '--port',
    `${port}`,
    '--maps',
    `${EXAMPLE}/.firebreak/maps`,
    ...process.argv.slice(2),
  ],
  {
    stdio: ['ignore', 'pipe', 'inherit'],
    env: {
      ...(process.stdout.isTTY && !process.env.NO_COLOR && { FORCE_COLOR: '1' }),
      ...process.env,
    },
  },
);
// The example is served by this process, so the receiver's end is the end of both.
receiver.on('close', (code) => process.exit(code ?? 0));
process.on('exit', () => receiver.kill());
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => receiver.kill());

const lines = createInterface(receiver.stdout).on('line', console.log);
await once(lines, 'line');

process.env.FIREBREAK_RECEIVER = receiverUrl;
const example = await preview({
  root: EXAMPLE,
  preview: { host: HOST, open: process.stdout.isTTY && !process.env.CI && receiverUrl },
});
console.log(`Crash something in the example, then look here or in the inbox. Ctrl-C stops both.
  Example  ${example.resolvedUrls?.local[0]}
  Inbox    ${receiverUrl}/
`);
