import { decode, encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';
import type { SourceMap } from '../source-map';
import { unchangedRuns, type Run } from './unchanged-runs';

/** A script, and the map that fits it. */
export interface Mapped {
  code: string;
  map: SourceMap;
}

/** Up to this length, replaced text is taken for one expression, and its successor for the same. */
const SHORT_REPLACEMENT = 80;
/** With less of a script left than this, an edit was no patch but a rewrite. */
const PATCHED_SHARE = 0.8;

function lineStarts(code: string): number[] {
  const starts = [0];
  for (let at = code.indexOf('\n'); at >= 0; at = code.indexOf('\n', at + 1)) starts.push(at + 1);
  return starts;
}

/** Takes the old script's offsets in rising order, and gives each one's place in the new script. */
function createLocator(runs: Run[], oldLength: number) {
  let index = 0;
  return (offset: number): { offset: number; isLost: boolean } => {
    let run = runs[index];
    while (run && offset >= run.before + run.length) run = runs[++index];
    if (run && offset >= run.before) {
      return { offset: run.after + offset - run.before, isLost: false };
    }
    const { before = 0, after = 0, length = 0 } = runs[index - 1] ?? {};
    const replaced = (run?.before ?? oldLength) - (before + length);
    return { offset: after + length, isLost: replaced > SHORT_REPLACEMENT };
  };
}

function moveMappings({ code, map }: Mapped, edited: string, runs: Run[]): string {
  const [oldStarts, newStarts] = [lineStarts(code), lineStarts(edited)];
  const locate = createLocator(runs, code.length);
  const lines = newStarts.map((): SourceMapSegment[] => []);
  let line = 0;
  for (const [oldLine, segments] of decode(map.mappings ?? '').entries()) {
    const lineStart = oldStarts[oldLine] ?? code.length;
    const lineEnd = (oldStarts[oldLine + 1] ?? code.length + 1) - 1;
    for (const segment of segments) {
      const { offset, isLost } = locate(Math.min(lineStart + segment[0], lineEnd));
      while (offset >= (newStarts[line + 1] ?? Infinity)) line++;
      const column = offset - (newStarts[line] ?? 0);
      const placed = lines[line] ?? [];
      // Where text was cut out, its segments land on the text that follows, whose own comes last.
      if (placed.at(-1)?.[0] === column) placed.pop();
      segment[0] = column;
      placed.push(isLost ? [column] : segment);
    }
  }
  return encode(lines);
}

/**
 * Plugins patch finished scripts, with a precache list or another import path, and most leave the
 * map as it was. This gives the map that fits the edited script. `isRewritten` says that too
 * little of the script is left for that map to be of much use.
 */
export function followEdits(
  original: Mapped,
  edited: string,
): { map: SourceMap; isRewritten: boolean } {
  const { code, map } = original;
  if (edited === code || map.sections) return { map, isRewritten: false };
  const runs = unchangedRuns(code, edited);
  const kept = runs.reduce((sum, { length }) => sum + length, 0);
  const isRewritten = kept < code.length * PATCHED_SHARE;
  const hasMoved =
    runs.some(({ before, after }) => before !== after) ||
    lineStarts(code).join() !== lineStarts(edited).join();
  if (!hasMoved && !isRewritten) return { map, isRewritten };
  return { map: { ...map, mappings: moveMappings(original, edited, runs) }, isRewritten };
}

export const rewriteWarning = (fileName: string): string =>
  `${fileName} was rewritten after its source map was made, so many of its frames will stay minified. Turn on source maps in the plugin that does it, such as a minifier or an obfuscator.`;
