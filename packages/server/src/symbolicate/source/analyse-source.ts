import { findScopes } from './function-scopes';
import { packScopes, type ScopeTable } from './scope-table';

/** A larger source is generated data. */
const MAX_PARSED_BYTES = 4_000_000;
const [LINE_FEED, CARRIAGE_RETURN] = [0x0a, 0x0d];

/** Each list of starts ends with the length of the source. */
export interface Analysis {
  /** In UTF-16 units, as positions count. */
  lineStarts: Uint32Array;
  lineByteStarts: Uint32Array;
  scopes: ScopeTable | undefined;
}

/** A byte-order mark stays, since positions count it. */
export const sourceDecoder = new TextDecoder('utf-8', { ignoreBOM: true });

function endsLine(utf8: Uint8Array, at: number): boolean {
  const byte = utf8[at];
  if (byte === CARRIAGE_RETURN) return utf8[at + 1] !== LINE_FEED;
  // U+2028 and U+2029 end a line of JavaScript too.
  if (byte === 0xa8 || byte === 0xa9) return utf8[at - 1] === 0x80 && utf8[at - 2] === 0xe2;
  return byte === LINE_FEED;
}

function findLines(utf8: Uint8Array): Pick<Analysis, 'lineStarts' | 'lineByteStarts'> {
  const [starts, byteStarts] = [[0], [0]];
  let units = 0;
  for (let at = 0; at < utf8.length; at++) {
    const byte = utf8[at]!;
    const isContinuation = byte >> 6 === 0b10;
    if (!isContinuation) units += byte >= 0xf0 ? 2 : 1;
    if (!endsLine(utf8, at)) continue;
    starts.push(units);
    byteStarts.push(at + 1);
  }
  starts.push(units);
  byteStarts.push(utf8.length);
  return { lineStarts: new Uint32Array(starts), lineByteStarts: new Uint32Array(byteStarts) };
}

/** Finds a source's lines and, given its path, its functions. */
export function analyseSource({ utf8, path }: { utf8: Uint8Array; path?: string }): Analysis {
  const isCode = path !== undefined && utf8.length > 0 && utf8.length <= MAX_PARSED_BYTES;
  const scopes = isCode ? findScopes(sourceDecoder.decode(utf8), path) : undefined;
  return { ...findLines(utf8), scopes: scopes && packScopes(scopes) };
}
