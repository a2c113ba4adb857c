import type { Frame } from '@firebreak/core';

/** A few thousand frames. */
const MAX_BYTES = 4 * 2 ** 20;
const BYTES_PER_FRAME = 600;

const lengthOf = (lines: string[]): number => lines.reduce((sum, { length }) => sum + length, 0);

function bytesOf({ context }: Frame): number {
  if (!context) return BYTES_PER_FRAME;
  const characters = lengthOf(context.before) + context.line.length + lengthOf(context.after);
  return BYTES_PER_FRAME + 2 * characters;
}

/** A destination may change the event that it gets. */
function copyOf(frame: Frame): Frame {
  const { file, line, column, inApp, context: lines } = frame;
  const context = lines && {
    before: lines.before.slice(),
    line: lines.line,
    after: lines.after.slice(),
  };
  const copy: Frame = { file, line, column, function: frame.function, inApp, context };
  if (frame.generated) copy.generated = true;
  return copy;
}

/** The finished frames of one script. Most errors pass through the same few places. */
export class FrameCache {
  /** By the script's line, then its column. */
  readonly #frames = new Map<number, Map<number, Frame>>();
  #bytes = 0;

  get bytes(): number {
    return this.#bytes;
  }

  get(line: number, column: number): Frame | undefined {
    const frame = this.#frames.get(line)?.get(column);
    return frame && copyOf(frame);
  }

  /** When it is full it starts again, which costs no more than never having had it. */
  set(line: number, column: number, frame: Frame): void {
    if (this.#bytes > MAX_BYTES) {
      this.#frames.clear();
      this.#bytes = 0;
    }
    const columns = this.#frames.get(line) ?? new Map<number, Frame>();
    this.#frames.set(line, columns.set(column, copyOf(frame)));
    this.#bytes += bytesOf(frame);
  }
}
