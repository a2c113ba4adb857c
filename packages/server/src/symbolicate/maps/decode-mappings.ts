import { BYTES_PER, checkLimit, checkRoom } from './room';

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const DIGITS = Int8Array.from({ length: 128 }, (_, code) =>
  BASE64.indexOf(String.fromCharCode(code)),
);
const [COMMA, SEMICOLON] = [0x2c, 0x3b];
const [CONTINUES, VALUE_BITS] = [0b100000, 0b011111];

/** A run of a map's sources or names, among those of all its sections. */
interface Range {
  first: number;
  count: number;
}

/** A plain map, or one section of an index map. `line` and `column` are its offset. */
export interface Section {
  mappings: string;
  line: number;
  column: number;
  sources: Range;
  names: Range;
}

/** One array for each field. The last four are stored plus one, and zero means absent. */
export type Segments = Record<
  'generatedLines' | 'generatedColumns' | 'sources' | 'lines' | 'columns' | 'names',
  Uint32Array
>;

function countSegments(mappings: string): number {
  let count = 0;
  let isInside = false;
  for (let at = 0; at < mappings.length; at++) {
    const code = mappings.charCodeAt(at);
    const isDigit = code !== COMMA && code !== SEMICOLON;
    if (isDigit && !isInside) count++;
    isInside = isDigit;
  }
  return count;
}

const indexIn = ({ first, count }: Range, index: number): number =>
  index >= 0 && index < count ? first + index + 1 : 0;

/** Writes a section's segments from index `next` on, and returns the index after them. */
function decodeSection(section: Section, into: Segments, next: number): number {
  const { mappings } = section;
  /** The generated column, source, line, column and name. Each segment holds changes to them. */
  const state = new Float64Array([section.column, 0, 0, 0, 0]);
  let generatedLine = section.line;
  let fields = 0;
  let value = 0;
  let scale = 1;

  for (let at = 0; at <= mappings.length; at++) {
    const code = at < mappings.length ? mappings.charCodeAt(at) : COMMA;
    const digit = DIGITS[code] ?? -1;
    if (digit >= 0) {
      // A number may be padded with so many zero digits that the scale is infinite.
      if (digit & VALUE_BITS) value += (digit & VALUE_BITS) * scale;
      scale *= 32;
      if (digit & CONTINUES) continue;
      if (fields === state.length) throw new TypeError('A segment has over five fields.');
      state[fields++]! += value & 1 ? -(value >>> 1) : value >>> 1;
      value = 0;
      scale = 1;
      continue;
    }
    if ((code !== COMMA && code !== SEMICOLON) || scale !== 1) {
      throw new TypeError(`The mappings are not base64 numbers at character ${at}.`);
    }
    if (fields > 0) {
      into.generatedLines[next] = generatedLine;
      into.generatedColumns[next] = Math.max(state[0]!, 0);
      into.sources[next] = fields >= 4 ? indexIn(section.sources, state[1]!) : 0;
      into.lines[next] = Math.max(state[2]! + 1, 0);
      into.columns[next] = Math.max(state[3]! + 1, 0);
      into.names[next++] = fields === 5 ? indexIn(section.names, state[4]!) : 0;
      fields = 0;
    }
    if (code === SEMICOLON) {
      // Each generated line takes room, be it empty or not.
      checkLimit('lines', ++generatedLine);
      state[0] = 0;
    }
  }
  return next;
}

/**
 * Decodes straight into typed arrays. The libraries make an array of each segment, which for a
 * large map takes seconds and hundreds of megabytes. Throws if the mappings are malformed.
 */
export function decodeMappings(sections: Section[], bytesInUse = 0): Segments {
  const count = sections.reduce((sum, { mappings }) => sum + countSegments(mappings), 0);
  checkLimit('segments', count);
  checkRoom(bytesInUse + count * BYTES_PER.segment);
  const segments: Segments = {
    generatedLines: new Uint32Array(count),
    generatedColumns: new Uint32Array(count),
    sources: new Uint32Array(count),
    lines: new Uint32Array(count),
    columns: new Uint32Array(count),
    names: new Uint32Array(count),
  };
  let next = 0;
  for (const section of sections) next = decodeSection(section, segments, next);
  return segments;
}
