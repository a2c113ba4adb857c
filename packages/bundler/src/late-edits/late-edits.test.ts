import { eachMapping, originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { transformSync } from 'esbuild';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { followEdits } from '.';
import { unchangedRuns } from './unchanged-runs';

const COUNT = 60;
const SOURCE = Array.from(
  { length: COUNT },
  (_, index) => `load${index}(SLOT${index}, wait);\nreport("mark ${index}", Math.random());`,
).join('\n');
const built = transformSync(SOURCE, { minify: true, sourcemap: true, sourcefile: 'a.js' });
const original = { code: built.code, map: JSON.parse(built.map) };

test('whatever is put in the place of some names, every other position stays exact', () => {
  const patches = fc.array(fc.tuple(fc.nat(COUNT - 1), fc.stringMatching(/^[a-z(),"\né]{0,200}$/)));
  fc.assert(
    fc.property(patches, (edits) => {
      let code = original.code;
      for (const [slot, text] of edits) code = code.replace(`SLOT${slot},`, `${text},`);
      const { map, isRewritten } = followEdits(original, code);
      const traced = new TraceMap(map as any);
      const found = code.split('\n').flatMap((text, index) =>
        [...text.matchAll(/report\("mark/g)].map(({ index: column }) => {
          const place = originalPositionFor(traced, { line: index + 1, column });
          return `${place.line}:${place.column}`;
        }),
      );
      expect(found).toEqual(Array.from({ length: COUNT }, (_, index) => `${index * 2 + 2}:0`));
      expect(isRewritten).toBe(false);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('an edit that moves nothing leaves the map as it is', () => {
  expect(followEdits(original, original.code.replace('SLOT7', 'HASH7')).map).toBe(original.map);
});

test('a script that was rewritten is said to be, and gets no wrong positions', () => {
  const { map, isRewritten } = followEdits(original, `eval(atob("${btoa(original.code)}"))`);
  const sources: unknown[] = [];
  eachMapping(new TraceMap(map as any), ({ source }) => source && sources.push(source));
  expect({ isRewritten, sources }).toEqual({ isRewritten: true, sources: [] });
});

test('runs are in order, and are the same text on both sides', () => {
  const text = fc.stringMatching(/^[abc]{0,300}$/, { size: 'max' });
  fc.assert(
    fc.property(text, text, (one, other) => {
      let ends = [0, 0];
      for (const { before, after, length } of unchangedRuns(one, other)) {
        expect(before >= ends[0] && after >= ends[1]).toBe(true);
        expect(other.slice(after, after + length)).toBe(one.slice(before, before + length));
        ends = [before + length, after + length];
      }
    }),
    { seed: 1 },
  );
});
