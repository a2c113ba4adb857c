// An app with a source map of a chosen size, and errors from all over it.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import type { ErrorReport } from 'firebreak';
import { firebreak } from 'firebreak/esbuild';
import type { SourceMapConsumer } from 'source-map';

const MODULES_PER_MB = 112;
const FUNCTIONS_PER_MODULE = 15;
const SCRIPT_URL = 'https://shop.example/assets/index-B7xk2Qw9.js';
export const FRAMES = 20;

type Stack = { line: number; column: number }[];

const functionSource = (index: number): string => `
export function total${index}(items: { price: number; count: number }[], rate: number): number {
  // Rounded once, at the end.
  const sum = items.reduce((all, item) => all + item.price * item.count, ${index});
  if (sum < 0) throw new RangeError('negative total');
  return Math.round(sum * rate * 100) / 100;
}`;

/** Builds one chunk, and returns its map. `more` is further code for its entry. */
export async function buildApp(root: string, megabytes: number, more = ''): Promise<string> {
  const source = Array.from({ length: FUNCTIONS_PER_MODULE }, (_, index) => functionSource(index));
  const names = Array.from({ length: megabytes * MODULES_PER_MB }, (_, index) => `module${index}`);
  mkdirSync(join(root, 'src'), { recursive: true });
  for (const name of names) writeFileSync(join(root, `src/${name}.ts`), source.join('\n'));
  const contents = names.map((name) => `export * as ${name} from './src/${name}';`).join('\n');
  await build({
    absWorkingDir: root,
    stdin: { contents: contents + more, resolveDir: root },
    nodePaths: [join(import.meta.dirname, '../node_modules')],
    outfile: 'app.js',
    bundle: true,
    minify: true,
    format: 'esm',
    plugins: [firebreak({ maps: 'maps' })],
  });
  const file = readdirSync(join(root, 'maps')).find((name) => name.endsWith('.map'))!;
  return readFileSync(join(root, 'maps', file), 'utf8');
}

/** For each event, positions from all over the chosen sources, so that no stack repeats. */
export function pickStacks(
  consumer: SourceMapConsumer,
  events: number,
  sources = /^src\//,
): Stack[] {
  const positions: Stack = [];
  consumer.eachMapping(({ generatedLine: line, generatedColumn: column, source }) => {
    if (sources.test(source)) positions.push({ line, column });
  });
  const PRIME_STRIDE = 104_729;
  return Array.from({ length: events }, (_, event) =>
    Array.from(
      { length: FRAMES },
      (_, frame) => positions[((event * FRAMES + frame) * PRIME_STRIDE) % positions.length]!,
    ),
  );
}

export function toEvent(stack: Stack, debugId: string): ErrorReport {
  const message = 'negative total for order 1234';
  const lines = stack.map(({ line, column }) => `    at Qs (${SCRIPT_URL}:${line}:${column + 1})`);
  const exceptions = [
    { name: 'RangeError', message, stack: [`RangeError: ${message}`, ...lines].join('\n') },
  ];
  return JSON.parse(
    JSON.stringify({ type: 'error', exceptions, debugIds: { [SCRIPT_URL]: debugId } }),
  );
}
