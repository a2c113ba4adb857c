// Prints the event loop's longest delay, in milliseconds, while the events on stdin are mapped cold.
import assert from 'node:assert/strict';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ErrorReport } from 'firebreak';
import { createSymbolicator } from 'firebreak/server';

const events = (await json(process.stdin)) as ErrorReport[];
const { symbolicate } = createSymbolicator({ maps: process.argv[2] });

const delay = monitorEventLoopDelay({ resolution: 1 });
delay.enable();
await sleep(10);
const mapped = await Promise.all(events.map(symbolicate));
await sleep(10);
delay.disable();

assert.ok(mapped.every(({ exceptions }) => exceptions[0]?.frames?.[0]?.context));
console.log(delay.max / 1e6);
