import { lastAtMost } from './sorted';

type Numbers = Uint8Array | Uint16Array | Uint32Array;

/** A generated column, then optionally a source, its line and column, and a name. All from 0. */
type Segment = readonly number[];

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

/** `line` and `column` are 1-based. `source` and `name` are indices, and -1 for none. */
interface Mapping {
  source: number;
  line: number;
  column: number;
  name: number;
}

function narrowest(numbers: Uint32Array): Numbers {
  let bits = 0;
  for (let at = 0; at < numbers.length; at++) bits |= numbers[at]!;
  if (bits >>> 8 === 0) return new Uint8Array(numbers);
  return bits >>> 16 === 0 ? new Uint16Array(numbers) : numbers;
}

/** Takes the segments of each generated line, in order of their column. */
export function packMappings(decoded: readonly (readonly Segment[])[]): Mappings {
  const lineStarts = new Uint32Array(decoded.length + 1);
  decoded.forEach(({ length }, line) => (lineStarts[line + 1] = lineStarts[line]! + length));

  function field(index: number, added: number): Numbers {
    const values = new Uint32Array(lineStarts[decoded.length]!);
    let at = 0;
    for (const line of decoded) {
      for (const segment of line) {
        values[at++] = index < segment.length ? Math.max(0, segment[index]! + added) : 0;
      }
    }
    return narrowest(values);
  }

  return {
    lineStarts: narrowest(lineStarts),
    generatedColumns: field(0, 0),
    sources: field(1, 1),
    lines: field(2, 1),
    columns: field(3, 1),
    names: field(4, 1),
  };
}

export const bytesOfMappings = (mappings: Mappings): number =>
  Object.values({ ...mappings }).reduce((sum, numbers) => sum + numbers.byteLength, 0);

/** The last segment at or before a 1-based position, on the same line. */
export function findMapping(mappings: Mappings, line: number, column: number): Mapping | undefined {
  const { lineStarts, generatedColumns } = mappings;
  const [from, to] = [lineStarts[line - 1], lineStarts[line]];
  if (from === undefined || to === undefined) return undefined;
  let at = lastAtMost(generatedColumns, column - 1, from, to);
  // Of several segments for this very column, the first is the outermost.
  while (at > from && generatedColumns[at - 1] === column - 1) at--;
  if (at < from || !mappings.lines[at]) return undefined;
  return {
    source: mappings.sources[at]! - 1,
    line: mappings.lines[at]!,
    column: mappings.columns[at] || 1,
    name: mappings.names[at]! - 1,
  };
}

/** Whether every segment is on the script's first line. */
export function isOneLine({ lineStarts, generatedColumns }: Mappings): boolean {
  return lineStarts[1] === generatedColumns.length;
}
