import type { Segments } from './decode-mappings';
import { lastAtMost } from '../sorted';

type Numbers = Uint8Array | Uint16Array | Uint32Array;

/**
 * A map's segments as one array for each field, which takes about twice the room of their text.
 * Every field but the generated column is stored plus one, and zero means that it is absent.
 */
export interface Mappings {
  /** The index of each generated line's first segment, then the number of segments. */
  lineStarts: Numbers;
  generatedColumns: Numbers;
  sources: Numbers;
  lines: Numbers;
  columns: Numbers;
  names: Numbers;
}

/** `line` and `column` are 1-based. `source` and `name` are indices, and `name` is -1 for none. */
export interface Mapping {
  source: number;
  line: number;
  column: number;
  name: number;
  /** The segment starts at the very column that was asked for. */
  isExact: boolean;
}

function narrowest(numbers: Uint32Array): Numbers {
  let bits = 0;
  for (let at = 0; at < numbers.length; at++) bits |= numbers[at]!;
  if (bits >>> 8 === 0) return new Uint8Array(numbers);
  return bits >>> 16 === 0 ? new Uint16Array(numbers) : numbers;
}

/** The indices of the segments by position, or undefined if they are in order, as is usual. */
function sortedOrder({ generatedLines: lines, generatedColumns: columns }: Segments) {
  const compare = (a: number, b: number): number =>
    lines[a]! - lines[b]! || columns[a]! - columns[b]!;
  let sorted = 1;
  while (sorted < lines.length && compare(sorted - 1, sorted) <= 0) sorted++;
  return sorted >= lines.length
    ? undefined
    : lines.map((_, at) => at).sort((a, b) => compare(a, b) || a - b);
}

function findLineStarts(generatedLines: Uint32Array): Uint32Array {
  const starts = new Uint32Array((generatedLines.at(-1) ?? 0) + 2);
  for (let line = 1; line < starts.length; line++) {
    starts[line] = lastAtMost(generatedLines, line - 1, starts[line - 1]) + 1;
  }
  return starts;
}

export function packMappings(segments: Segments): Mappings {
  const order = sortedOrder(segments);
  const sorted = (field: keyof Segments): Uint32Array =>
    order?.map((at) => segments[field][at]!) ?? segments[field];
  return {
    lineStarts: findLineStarts(sorted('generatedLines')),
    generatedColumns: narrowest(sorted('generatedColumns')),
    sources: narrowest(sorted('sources')),
    lines: narrowest(sorted('lines')),
    columns: narrowest(sorted('columns')),
    names: narrowest(sorted('names')),
  };
}

export const bytesOfMappings = (mappings: Mappings): number =>
  Object.values({ ...mappings }).reduce((sum, numbers) => sum + numbers.byteLength, 0);

function mappingAt(mappings: Mappings, at: number, isExact: boolean): Mapping | undefined {
  if (!mappings.sources[at] || !mappings.lines[at]) return undefined;
  return {
    source: mappings.sources[at] - 1,
    line: mappings.lines[at],
    column: mappings.columns[at] || 1,
    name: mappings.names[at]! - 1,
    isExact,
  };
}

/** The last segment at or before a 1-based position, on the same line. */
export function findMapping(mappings: Mappings, line: number, column: number): Mapping | undefined {
  const { lineStarts, generatedColumns } = mappings;
  const from = lineStarts[line - 1];
  const to = lineStarts[line];
  if (from === undefined || to === undefined) return undefined;
  let at = lastAtMost(generatedColumns, column - 1, from, to);
  // Of several segments for this very column, the first is the outermost.
  while (at > from && generatedColumns[at - 1] === column - 1) at--;
  return at < from ? undefined : mappingAt(mappings, at, generatedColumns[at] === column - 1);
}

/** The segments from one 1-based column of a line up to another. */
export function mappingsBetween(
  mappings: Mappings,
  line: number,
  start: number,
  end: number,
): Mapping[] {
  const { lineStarts, generatedColumns } = mappings;
  const [from = 0, to = 0] = [lineStarts[line - 1], lineStarts[line]];
  const found: Mapping[] = [];
  const first = lastAtMost(generatedColumns, start - 2, from, to) + 1;
  for (let at = first; at < to && generatedColumns[at]! < end - 1; at++) {
    const mapping = mappingAt(mappings, at, true);
    if (mapping) found.push(mapping);
  }
  return found;
}

/** Whether every segment is on the script's first line. */
export function isOneLine({ lineStarts, generatedColumns }: Mappings): boolean {
  return lineStarts[1] === generatedColumns.length;
}
