import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createSymbolicator } from '..';
import { errorEvent, URL } from '../fixtures/compile';

const DATA = join(import.meta.dirname, '../../../../../../shared/data/source-map-tests');
const present = existsSync(DATA);
if (!present) console.warn('Skipped the source map conformance tests: ../shared/data is absent.');

const read = (path: string) => readFileSync(join(DATA, path), 'utf8');
const cases = present ? JSON.parse(read('source-map-spec-tests.json')).tests : [];

describe.skipIf(!present)('the conformance suite', () => {
  async function lookUp(mapFile: string, positions: number[][]) {
    const stack = positions.map(([line, column]) => `    at f (${URL}:${line + 1}:${column + 1})`);
    const symbolicator = createSymbolicator({
      maps: () => read(`resources/${mapFile}`),
      onWarning() {},
    });
    return (await symbolicator.symbolicate(errorEvent(stack.join('\n')))).exceptions[0].frames;
  }

  test('survives the 67 invalid maps', async () => {
    const invalid = cases.filter((spec) => !spec.sourceMapIsValid);
    expect(invalid).toHaveLength(67);
    for (const { sourceMapFile } of invalid) {
      expect(
        await lookUp(sourceMapFile, [
          [0, 0],
          [0, 9],
          [1, 0],
        ]),
      ).toHaveLength(3);
    }
  });

  test('finds the expected positions in the 32 valid maps', async () => {
    const valid = cases.filter((spec) => spec.sourceMapIsValid);
    expect(valid).toHaveLength(32);
    for (const { name, sourceMapFile, testActions = [] } of valid) {
      const checks = testActions.filter(({ actionType }) => actionType === 'checkMapping');
      const positions = checks.map((check) => [check.generatedLine, check.generatedColumn]);
      const [probe, ...frames] = await lookUp(sourceMapFile, [[0, 0], ...positions]);
      expect(probe.unmapped, name).not.toBe('the source map is invalid');
      expect(
        frames.map(({ file, line, column, unmapped }) => unmapped ?? [file, line, column]),
        name,
      ).toEqual(
        checks.map(({ originalSource, originalLine, originalColumn }) =>
          originalLine === null
            ? 'the source map has nothing at this position'
            : [originalSource ?? undefined, originalLine + 1, originalColumn + 1],
        ),
      );
    }
  });
});
