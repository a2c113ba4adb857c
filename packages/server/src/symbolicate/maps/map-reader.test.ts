import v8 from 'node:v8';
import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { damagedBytes, mutationsOf } from '../../fixtures/arbitraries';
import { cartMap } from '../../fixtures/batches';
import { ScriptMap } from './script-map';

const RUNS = { seed: 20_262, numRuns: 600 };
const NAMED = /source map|mappings|segment|JSON/;

const built = {
  ...cartMap,
  sourceRoot: 'app',
  names: ['total'],
  ignoreList: [1],
  x_firebreak: {
    functions: [['t', 1, 1, 1, 30, 1]],
    tags: ['div'],
    lineLengths: [40],
    scopes: ['[40,[]]'],
  },
};
const indexed = {
  version: 3,
  sections: [0, 2].map((line) => ({ offset: { line, column: 1 }, map: built })),
};
const mappings = fc.string({ unit: fc.constantFrom(...'AACDEgh/+9,,;'), maxLength: 200 });

afterEach(() => void vi.restoreAllMocks());

describe('any map gives a result or a named refusal', () => {
  it.each([
    ['a map with fields replaced', mutationsOf(built).map((it) => JSON.stringify(it))],
    ['an index map with fields replaced', mutationsOf(indexed).map((it) => JSON.stringify(it))],
    ['any mappings', mappings.map((it) => JSON.stringify({ ...built, mappings: it }))],
    ['damaged bytes', damagedBytes(Buffer.from(JSON.stringify(built)))],
  ])('%s', async (_name, maps: fc.Arbitrary<string | Uint8Array>) => {
    const outcomes = new Set();
    const property = fc.asyncProperty(maps, async (raw) => {
      const map = await ScriptMap.parse(raw).catch((error) => error);
      outcomes.add(map instanceof Error);
      if (map instanceof Error) return void expect(map.message).toMatch(NAMED);
      expect(map.find(1, 20)?.line ?? 1).toBeGreaterThan(0);
      // Only a section's offset can ask for more than its text would: 4 bytes a line.
      const offsets = String(raw).includes('"offset"') ? 40_000_008 : 0;
      expect(map.bytes).toBeLessThan(5000 + raw.length * 200 + offsets);
    });
    await fc.assert(property, RUNS);
    expect(outcomes.size).toBe(2);
  });
});

const textOf = (fields) => JSON.stringify({ ...cartMap, ...fields });

it.each([
  ['8000000 values', () => `[${'{},'.repeat(4_100_000)}{}]`],
  ['64 levels', () => '{"sections":[{"map":'.repeat(5000)],
  ['200000 sources', () => textOf({ sources: Array(200_001).fill(0) })],
  ['10000000 lines', () => textOf({ mappings: `${';'.repeat(10_000_001)}A` })],
])('refuses a map of over %s', async (limit, make) => {
  await expect(ScriptMap.parse(make())).rejects.toThrow(`over the limit of ${limit}`);
});

it.each([
  ['values', { names: Array(200_000).fill('') }],
  ['segments', { mappings: 'A,'.repeat(800_000) }],
  ['paths', { sourceRoot: 'a/'.repeat(2000), sources: Array(2000).fill('a') }],
])('refuses a map whose %s a small heap has no room for', async (_name, fields) => {
  const text = textOf(fields);
  await ScriptMap.parse(text);
  vi.spyOn(v8, 'getHeapStatistics').mockReturnValue({ heap_size_limit: 100 * 2 ** 20 } as any);
  await expect(ScriptMap.parse(text)).rejects.toThrow('--max-old-space-size');
});
