import { buildFunctionTable, findLineStarts } from './function-table';
import type { StampedChunk } from './options';
import { baseName } from './paths';
import type { SourceMap } from './source-map';

/** With their endings, so that a character's offset in the script gives its line and column. */
function lineLengths(code: string): number[] {
  const starts = findLineStarts(code);
  return starts.slice(1).map((next, line) => next - starts[line]!);
}

/** Takes a chunk in its final form, and a map whose sources are relative to the project. */
export async function describeChunk(
  fileName: string,
  { debugId, code, map }: { debugId: string; code: string; map: SourceMap },
  isServer = false,
): Promise<StampedChunk> {
  // Not before it is needed, since the parser is slow to load.
  const { recordSourceScopes } = await import('./analysis/source-scopes');
  const scopes = await recordSourceScopes(map, isServer);
  const stored = {
    ...map,
    file: baseName(fileName),
    debugId,
    // Sentry's older name for the ID, which may now be another.
    debug_id: undefined,
    x_firebreak: { ...buildFunctionTable(code), lineLengths: lineLengths(code), scopes },
  };
  return { debugId, fileName, code, map: JSON.stringify(stored) };
}
