import type { SourceMap } from '../source-map';

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/** A step to the left, in the base 64 VLQ of source maps. */
function stepBack(distance: number): string {
  let digits = '';
  let rest = distance && distance * 2 + 1;
  do {
    digits += DIGITS[(rest & 31) | (rest > 31 ? 32 : 0)];
    rest >>>= 5;
  } while (rest > 0);
  return digits;
}

/** The map of a script that is its own source: every character stands where it stood. */
export function identityMap(file: string, source: string): SourceMap {
  const lengths = source.split(/\r\n?|\n/).map((line) => line.length);
  const lines = lengths.map((length, index) => {
    const start = index === 0 ? 'AAAA' : `AAC${stepBack(lengths[index - 1] ?? 0)}`;
    return start + ',CAAC'.repeat(length);
  });
  return { version: 3, sources: [file], sourcesContent: [source], mappings: lines.join(';') };
}
