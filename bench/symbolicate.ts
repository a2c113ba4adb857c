// Warm symbolication against the bare look-ups that it needs, many maps against one, and stalls.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { ErrorReport } from 'firebreak';
import { createSymbolicator, type Symbolicator } from 'firebreak/server';
import { SourceMapConsumer } from 'source-map';
import { pairedMedians } from './median';
import { printTarget } from './report';
import { buildApp, FRAMES, pickStacks, toEvent } from './symbolicate-app';

const EVENTS = 2000;
const ROUNDS = 15;

/** Microseconds of CPU per event, on every thread and with garbage collection. */
async function time(work: () => unknown): Promise<number> {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / EVENTS;
}

async function printRatio(name: string, ours: () => unknown, base: () => unknown, target: number) {
  const rounds: number[][] = [];
  for (let round = 0; round < ROUNDS; round++) rounds.push([await time(base), await time(ours)]);
  const [baseUs, oursUs] = pairedMedians(rounds);
  const figures = `${oursUs.toFixed(1)} µs / ${baseUs.toFixed(1)} µs`;
  printTarget(`CPU per event, ${name}, ${figures}`, oursUs / baseUs, '<=', target);
}

async function symbolicateAll({ symbolicate }: Symbolicator, events: ErrorReport[]): Promise<void> {
  for (const event of events) await symbolicate(event);
}

/** Builds an app, and stores its map under as many debug IDs as there are `releases`. */
async function prepare(root: string, megabytes: number, releases: number, more = '') {
  const json = await buildApp(root, megabytes, more);
  const maps = join(root, 'maps');
  const map = JSON.parse(json);
  const ids = Array.from({ length: releases }, () => randomUUID());
  for (const id of ids) writeFileSync(join(maps, `${id}.map`), json.replace(map.debugId, id));
  const consumer = await new SourceMapConsumer(map);
  const stacks = pickStacks(consumer, EVENTS);
  const size = `${(json.length / 1e6).toFixed(1)} MB`;
  return {
    size,
    consumer,
    stacks,
    ids,
    inOne: stacks.map((stack) => toEvent(stack, ids[0]!)),
    inRotation: stacks.map((stack, index) => toEvent(stack, ids[index % releases]!)),
    symbolicator: createSymbolicator({ maps }),
  };
}

type App = Awaited<ReturnType<typeof prepare>>;

async function checkFrames({ symbolicator, inRotation, stacks, consumer }: App): Promise<void> {
  for (const [index, event] of inRotation.entries()) {
    const { frames = [] } = (await symbolicator.symbolicate(event)).exceptions[0]!;
    const expected = stacks[index]!.map((position) => consumer.originalPositionFor(position));
    assert.deepEqual(
      frames.map(({ file, line, context }) => [file, line, Boolean(context)]),
      expected.map(({ source, line }) => [source, line, true]),
    );
  }
}

function printRotation({ symbolicator, inOne, inRotation, ids, size }: App): Promise<void> {
  const run = (events: ErrorReport[]) => () => symbolicateAll(symbolicator, events);
  const name = `${ids.length} maps of ${size} in rotation / one`;
  return printRatio(name, run(inRotation), run(inOne), 3);
}

async function measureUsualMaps(root: string): Promise<void> {
  const app = await prepare(root, 5, 20);
  const { consumer, stacks, symbolicator, inOne } = app;
  await checkFrames(app);
  const bare = () => {
    for (const stack of stacks)
      for (const position of stack) consumer.originalPositionFor(position);
  };
  const ours = () => symbolicateAll(symbolicator, inOne);
  await printRatio(`warm, ${app.size} map, ours / bare look-ups`, ours, bare, 5);
  await printRotation(app);
}

/** React DOM is in it, since parsing one large source can stall a process as well as a map can. */
async function measureHugeMaps(root: string): Promise<void> {
  const app = await prepare(root, 50, 2, `\nexport * from 'react-dom/client';`);
  const [inReact] = pickStacks(app.consumer, 1, /react-dom-client/);
  const cold = [toEvent(inReact!, app.ids[0]!), ...app.inRotation.slice(0, 200)];

  // In a process of its own, since collecting what the build left here would stall it too.
  const script = join(import.meta.dirname, 'symbolicate-stall.ts');
  const stallMs = execFileSync(
    process.execPath,
    [...process.execArgv, script, join(root, 'maps')],
    {
      input: JSON.stringify(cold),
    },
  );
  printTarget(`longest stall while two ${app.size} maps load, ms`, Number(stallMs), '<=', 100);
  await checkFrames(app);
  await printRotation(app);
}

const root = mkdtempSync(join(tmpdir(), 'firebreak-bench-'));
try {
  console.log(`\n## Symbolicating ${FRAMES}-frame events, with the default cache\n`);
  await measureUsualMaps(join(root, 'usual'));
  await measureHugeMaps(join(root, 'huge'));
} finally {
  rmSync(root, { recursive: true, force: true });
}
