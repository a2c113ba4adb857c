// One process of cold.ts. Plain JavaScript, so that no loader's work is counted.
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';

const WARM_EVENTS = 5000;

const [entry, maps] = process.argv.slice(2);
const event = JSON.parse(readFileSync(0, 'utf8'));
const { createSymbolicator } = await import(pathToFileURL(entry).href);
const { symbolicate } = createSymbolicator({ maps });

/** Milliseconds of CPU per event, on every thread. */
async function time(events) {
  const start = process.cpuUsage();
  for (let done = 0; done < events; done++) await symbolicate(event);
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000 / events;
}

const cold = await time(1);
await time(WARM_EVENTS);
const warm = await time(WARM_EVENTS);
console.log(JSON.stringify({ cold, warm, mapped: await symbolicate(event) }));
