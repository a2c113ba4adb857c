import { cpus } from 'node:os';
import { ensureChromium } from '../scripts/browsers';
import { runOrExit, runTasks } from '../scripts/commands.js';
import { ensureInstalled } from '../scripts/install.js';

const BENCHES = [
  'size',
  'speed',
  'memory',
  'boundaries',
  'faults',
  'silent',
  'symbolicate',
  'cold',
  'build',
  'relay',
  'inbox',
];

const asked = process.argv.slice(2);
const unknown = asked.filter((name) => !BENCHES.includes(name));
if (unknown.length) {
  console.error(`No such benchmark: ${unknown.join(', ')}. Choose from ${BENCHES.join(', ')}.`);
  process.exit(2);
}

ensureInstalled('bench');
ensureChromium();
runTasks('build');
console.log(`${cpus().length} x ${cpus()[0]?.model}, Node ${process.version}`);
for (const name of asked.length ? asked : BENCHES) runOrExit(`tsx bench/${name}.ts`);
