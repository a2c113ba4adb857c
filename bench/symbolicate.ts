// Warm symbolication against the bare look-ups that it needs.
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import type { ErrorReport } from 'firebreak';
import { firebreak } from 'firebreak/esbuild';
import { createSymbolicator } from 'firebreak/server';
import { SourceMapConsumer } from 'source-map';
import { pairedMedians } from './median';
import { printTarget } from './report';

const MODULES = 560;
const FUNCTIONS_PER_MODULE = 15;
const EVENTS = 2000;
const FRAMES = 20;
const ROUNDS = 15;
const TARGET_RATIO = 5;
const SCRIPT_URL = 'https://shop.example/assets/index-B7xk2Qw9.js';

const functionSource = (index: number): string => `
export function total${index}(items: { price: number; count: number }[], rate: number): number {
  // Rounded once, at the end.
  const sum = items.reduce((all, item) => all + item.price * item.count, ${index});
  if (sum < 0) throw new RangeError('negative total');
  return Math.round(sum * rate * 100) / 100;
}`;

/** Builds an app whose one chunk has a map of about 5 MB. */
async function buildApp(root: string) {
  const source = Array.from({ length: FUNCTIONS_PER_MODULE }, (_, index) => functionSource(index));
  const names = Array.from({ length: MODULES }, (_, index) => `module${index}`);
  mkdirSync(join(root, 'src'));
  for (const name of names) writeFileSync(join(root, `src/${name}.ts`), source.join('\n'));
  const contents = names.map((name) => `export * as ${name} from './src/${name}';`).join('\n');
  await build({
    absWorkingDir: root,
    stdin: { contents, resolveDir: root },
    outfile: 'app.js',
    bundle: true,
    minify: true,
    format: 'esm',
    plugins: [firebreak({ maps: 'maps' })],
  });
  const file = readdirSync(join(root, 'maps')).find((name) => name.endsWith('.map'))!;
  return readFileSync(join(root, 'maps', file), 'utf8');
}

/** For each event, positions from all over the script, so that no stack repeats. */
function pickStacks(consumer: SourceMapConsumer) {
  const positions: { line: number; column: number }[] = [];
  consumer.eachMapping(({ generatedLine, generatedColumn, source }) => {
    if (source?.startsWith('src/'))
      positions.push({ line: generatedLine, column: generatedColumn });
  });
  const PRIME_STRIDE = 104_729;
  return Array.from({ length: EVENTS }, (_, event) =>
    Array.from(
      { length: FRAMES },
      (_, frame) => positions[((event * FRAMES + frame) * PRIME_STRIDE) % positions.length]!,
    ),
  );
}

function toEvent(stack: { line: number; column: number }[], debugId: string): ErrorReport {
  const message = 'negative total for order 1234';
  const lines = stack.map(({ line, column }) => `    at Qs (${SCRIPT_URL}:${line}:${column + 1})`);
  const exceptions = [
    { name: 'RangeError', message, stack: [`RangeError: ${message}`, ...lines].join('\n') },
  ];
  return JSON.parse(
    JSON.stringify({ type: 'error', exceptions, debugIds: { [SCRIPT_URL]: debugId } }),
  );
}

/** Microseconds of CPU per event, garbage collection included. */
async function time(work: () => unknown): Promise<number> {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / EVENTS;
}

const root = mkdtempSync(join(tmpdir(), 'firebreak-bench-'));
try {
  const json = await buildApp(root);
  const map = JSON.parse(json);
  const consumer = await new SourceMapConsumer(map);
  const stacks = pickStacks(consumer);
  const events = stacks.map((stack) => toEvent(stack, map.debugId));
  const { symbolicate } = createSymbolicator({ maps: join(root, 'maps') });

  for (const [index, event] of events.entries()) {
    const { frames = [] } = (await symbolicate(event)).exceptions[0]!;
    const expected = stacks[index]!.map((position) => consumer.originalPositionFor(position));
    assert.deepEqual(
      frames.map(({ file, line, context }) => [file, line, Boolean(context)]),
      expected.map(({ source, line }) => [source, line, true]),
    );
  }

  const bare = () => {
    for (const stack of stacks)
      for (const position of stack) consumer.originalPositionFor(position);
  };
  const ours = async () => {
    for (const event of events) await symbolicate(event);
  };
  const rounds: number[][] = [];
  for (let round = 0; round < ROUNDS; round++) rounds.push([await time(bare), await time(ours)]);
  const [bareUs, oursUs] = pairedMedians(rounds);

  const megabytes = (json.length / 1e6).toFixed(1);
  console.log(`\n## Symbolicating ${FRAMES}-frame events, warm, ${megabytes} MB map\n`);
  const name = `CPU per event, ours / bare look-ups, ${oursUs.toFixed(1)} µs / ${bareUs.toFixed(1)} µs`;
  printTarget(name, oursUs / bareUs, '<=', TARGET_RATIO);
} finally {
  rmSync(root, { recursive: true, force: true });
}
