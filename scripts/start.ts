import { createServer, preview } from 'vite';
import { runTasks } from './commands.js';

const root = 'examples/dashboard';

const flags = process.argv.slice(2);
if (flags.some((flag) => flag !== '--dev')) {
  console.error('npm start takes only --dev. For the receiver and its flags: npx firebreak serve');
  process.exit(2);
}

console.log('Building the SDK and the example');
runTasks('build');

// Vite takes the next port if its own is in use.
const address = { host: '127.0.0.1', open: process.stdout.isTTY && !process.env.CI };
const server = flags.includes('--dev')
  ? await (await createServer({ root, server: address, clearScreen: false })).listen()
  : await preview({ root, preview: address, clearScreen: false });

const url = server.resolvedUrls?.local[0];
console.log(`Crash something in the example, then look here or in the inbox. Ctrl-C stops it.
  Example  ${url}
  Inbox    ${url}__firebreak/
`);
