import { attempt } from '@firebreak/core';
import { checkRoom } from '../maps/room';
import { findSites } from './diagnosis/find-sites';
import type { SourceSites } from './diagnosis/sites';
import { findScopes, type Scope } from './function-scopes';
import { readScopes } from './recorded-scopes';
import { scanScopes } from './scan/scopes';
import { packScopes, type ScopeTable } from './scope-table';

/** A larger source is generated data. */
const MAX_PARSED_LENGTH = 4_000_000;
/** Its sites take several times the room of a source. Nobody writes a larger one by hand. */
const MAX_DIAGNOSED_LENGTH = 500_000;
const HEAP_BYTES_PER_PARSED_CHARACTER = 100;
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

export interface SourceText {
  utf8: Uint8Array;
  path: string;
  inApp: boolean;
  /** Its scopes, if the build recorded them. */
  recorded?: string;
}

/** The named scopes of a source. Undefined if it is no code, and a throw if the heap is too small. */
export function scopesOf(code: string, path: string, inApp: boolean): Scope[] | undefined {
  if (code.length === 0 || code.length > MAX_PARSED_LENGTH) return undefined;
  checkRoom(code.length * HEAP_BYTES_PER_PARSED_CHARACTER);
  return (inApp ? undefined : scanScopes(code, path)) ?? findScopes(code, path);
}

export const analyseLines = (utf8: Uint8Array): Analysis => ({
  ...findLines(utf8),
  scopes: undefined,
});

/** Finds a source's lines and its functions. */
export function analyseSource({ utf8, path, inApp, recorded }: SourceText): Analysis {
  const lines = findLines(utf8);
  const fromBuild =
    recorded && attempt(() => ({ scopes: readScopes(recorded, lines.lineStarts.at(-1)!) }));
  const scopes = fromBuild ? fromBuild.scopes : scopesOf(sourceDecoder.decode(utf8), path, inApp);
  return { ...lines, scopes: scopes && packScopes(scopes) };
}

export function analyseSites({ utf8, path }: SourceText): SourceSites | undefined {
  if (utf8.length > MAX_DIAGNOSED_LENGTH) return undefined;
  checkRoom(utf8.length * HEAP_BYTES_PER_PARSED_CHARACTER * 2);
  return findSites(sourceDecoder.decode(utf8), path);
}
