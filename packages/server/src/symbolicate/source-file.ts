import { truncate, type Frame } from '@firebreak/core';
import { analyseSource, sourceDecoder, type Analysis } from './analyse-source';
import type { Scope } from './function-scopes';
import { lastAtMost } from './sorted';
import { perform } from './work';

const CONTEXT_LINES = 3;
const MAX_LINE_LENGTH = 300;
/** More than that many characters can take in UTF-8. */
const MAX_LINE_BYTES = (MAX_LINE_LENGTH + 2) * 3;
const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;
const BYTES_PER_SCOPE = 150;
const BYTES_PER_ANALYSIS = 1000;

/**
 * An original source, kept as UTF-8. Asked about its text before it has been analysed, it answers
 * as if it had none and calls `onWanted`, so that the caller can await `analyse` and ask again.
 */
export class SourceFile {
  readonly #utf8: Uint8Array;
  readonly #onWanted: (source: SourceFile) => void;
  #analysis: Analysis | undefined;
  #analysing: Promise<void> | undefined;

  constructor(
    readonly path: string | undefined,
    readonly inApp: boolean,
    utf8: Uint8Array,
    onWanted: (source: SourceFile) => void,
  ) {
    this.#utf8 = utf8;
    this.#onWanted = onWanted;
  }

  /** `onGrown` hears once how much memory the analysis takes. Never rejects. */
  analyse(onGrown: (bytes: number) => void): Promise<void> {
    const run = async (): Promise<void> => {
      // A copy, or a thread would be sent the text of all the map's sources.
      const input = { utf8: this.#utf8.slice(), path: this.path ?? '' };
      const work = { bytes: input.utf8.length, transfer: [input.utf8.buffer] };
      const analysis = await perform('analyseSource', input, work).catch(() =>
        analyseSource({ utf8: this.#utf8 }),
      );
      this.#analysis = analysis;
      const { lineStarts, scopeStarts } = analysis;
      onGrown(
        BYTES_PER_ANALYSIS + lineStarts.byteLength * 2 + scopeStarts.length * BYTES_PER_SCOPE,
      );
    };
    return (this.#analysing ??= run());
  }

  get #analysed(): Analysis | undefined {
    if (!this.#analysis && this.#utf8.length > 0) this.#onWanted(this);
    return this.#analysis;
  }

  /** False when the map has no content for this source, or it is not JavaScript or TypeScript. */
  get isParsed(): boolean {
    return this.#analysed?.scopes !== undefined;
  }

  offsetOf(line: number, column: number): number {
    const starts = this.#analysed?.lineStarts ?? [];
    return line < starts.length ? (starts[line - 1] ?? Infinity) + column - 1 : Infinity;
  }

  /** The innermost named scope. */
  scopeAt(line: number, column: number): Scope | undefined {
    const { scopes, scopeStarts = [] } = this.#analysed ?? {};
    const offset = this.offsetOf(line, column);
    let scope = scopes?.[lastAtMost(scopeStarts, offset)];
    while (scope && scope.end <= offset) scope = scope.parent;
    return scope;
  }

  /** The text between two offsets. */
  slice(start: number, end: number): string {
    const analysis = this.#analysed;
    if (!analysis) return '';
    const { lineStarts, lineByteStarts } = analysis;
    const [first, last] = [lastAtMost(lineStarts, Math.max(start, 0)), lastAtMost(lineStarts, end)];
    const lines = this.#utf8.subarray(lineByteStarts[first], lineByteStarts[last + 1]);
    const base = lineStarts[first]!;
    return sourceDecoder.decode(lines).slice(Math.max(start - base, 0), end - base);
  }

  contextAt(line: number): Frame['context'] {
    const starts = this.#analysed?.lineByteStarts;
    if (!starts || line < 1 || line >= starts.length) return undefined;
    const first = Math.max(1, line - CONTEXT_LINES);
    const last = Math.min(starts.length - 1, line + CONTEXT_LINES);
    const lines = this.#lines(starts, first, last);
    const at = line - first;
    return { before: lines.slice(0, at), line: lines[at]!, after: lines.slice(at + 1) };
  }

  /** Decodes lines together while they are short, and only the start of a long one. */
  #lines(starts: Uint32Array, first: number, last: number): string[] {
    const [from, to] = [starts[first - 1]!, starts[last]!];
    if (last > first && to - from > MAX_LINE_BYTES) {
      return [...this.#lines(starts, first, first), ...this.#lines(starts, first + 1, last)];
    }
    return sourceDecoder
      .decode(this.#utf8.subarray(from, Math.min(to, from + MAX_LINE_BYTES)))
      .split(LINE_BREAK, last - first + 1)
      .map((text) => truncate(text, MAX_LINE_LENGTH));
  }
}
