import { buildFunctionTable } from './function-table';
import type { StampedChunk } from './options';
import { baseName } from './paths';
import type { SourceMap } from './source-map';

/** With their endings, so that a character's offset in the script gives its line and column. */
const lineLengths = (code: string): number[] =>
  code.split(/(?<=\n|\r(?!\n)|[\u2028\u2029])/).map((line) => line.length);

/** Takes a chunk in its final form, and a map whose sources are relative to the project. */
export function describeChunk(
  fileName: string,
  { debugId, code, map }: { debugId: string; code: string; map: SourceMap },
  isServer = false,
): Promise<StampedChunk> {
  // Parsing is most of a stamp's cost, and serves component stacks, which only browsers send.
  const functions = isServer ? undefined : buildFunctionTable(code);
  const stored = {
    ...map,
    file: baseName(fileName),
    debugId,
    // Sentry's older name for the ID, which may now be another.
    debug_id: undefined,
    x_firebreak: { ...functions, lineLengths: lineLengths(code) },
  };
  return Promise.resolve({ debugId, fileName, code, map: JSON.stringify(stored) });
}
