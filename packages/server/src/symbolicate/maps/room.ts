import { nodeBuiltin } from '../../node-builtin';
import { measureJson } from '../../wire/measure-json';

const MIB = 2 ** 20;
/** The young generation, which holds no large thing for long, and what else the thread has. */
const RESERVED_BYTES = 96 * MIB;

/** Each is well beyond what a real map of 100 MB has. */
export const MAP_LIMITS = {
  values: 8_000_000,
  sources: 200_000,
  segments: 20_000_000,
  lines: 10_000_000,
  levels: 64,
};

/** The most that each of these takes on the heap while a map is read, found by trying the worst. */
export const BYTES_PER = { value: 100, source: 500, segment: 24 };

/** A map that may well be valid, and that is refused before it can exhaust the memory. */
class MapTooLarge extends RangeError {
  constructor(problem: string) {
    super(`The source map is too large: ${problem}.`);
  }
}

/** By its message, since an error loses its class on the way from a thread. */
export const isMapTooLarge = ({ message }: Error): boolean =>
  message.startsWith('The source map is too large');

export function checkLimit(what: keyof typeof MAP_LIMITS, count: number): void {
  const limit = MAP_LIMITS[what];
  if (count > limit) throw new MapTooLarge(`it is over the limit of ${limit} ${what}`);
}

/** Infinite where the runtime does not tell. */
export function heapLimit(): number {
  try {
    return nodeBuiltin('node:v8')?.getHeapStatistics().heap_size_limit || Infinity;
  } catch {
    return Infinity;
  }
}

/** A heap that overflows ends the process, on whichever thread, so this asks first. */
export function checkRoom(bytes: number): void {
  // Bun reports a limit that follows the heap's present size.
  const room = 'Bun' in globalThis ? Infinity : Math.max(heapLimit() - RESERVED_BYTES, 16 * MIB);
  if (bytes <= room) return;
  const [needed, free] = [bytes, room].map((it) => Math.round(it / MIB));
  throw new MapTooLarge(
    `reading it may take ${needed} MiB, over the limit of ${free} MiB that this heap sets (--max-old-space-size)`,
  );
}

/** Checks that a map's text can be parsed, and returns the bytes that the result may take. */
export function checkText(text: string): number {
  const { values, depth } = measureJson(text, MAP_LIMITS.values);
  checkLimit('values', values);
  checkLimit('levels', depth);
  const textBytes = text.length * (/[^\0-\xff]|\\u/.test(text) ? 2 : 1);
  const parsedBytes = textBytes + values * BYTES_PER.value;
  checkRoom(textBytes + parsedBytes);
  return parsedBytes;
}
