import { truncate, type Frame } from '@firebreak/core';
import { analyseSource, sourceDecoder, type Analysis } from './analyse-source';
import type { Scope } from './function-scopes';
import { bytesOfScopes, innermostScope } from './scope-table';
import { lastAtMost } from '../sorted';
import { perform } from '../work';

const CONTEXT_LINES = 3;
const MAX_LINE_LENGTH = 300;
/** More than that many characters can take in UTF-8. */
const MAX_LINE_BYTES = (MAX_LINE_LENGTH + 2) * 3;
const BYTES_PER_ANALYSIS = 1500;

const isLineBreak = (code: number): boolean =>
  code === 0x0a || code === 0x0d || code === 0x2028 || code === 0x2029;

/** A line of a text, without its ending and cut to length. */
function lineOf(text: string, start: number, next: number): string {
  let end = Math.min(next, text.length);
  while (end > start && isLineBreak(text.charCodeAt(end - 1))) end--;
  return truncate(text.slice(start, end), MAX_LINE_LENGTH);
}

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
      const { lineStarts, scopes } = analysis;
      onGrown(
        BYTES_PER_ANALYSIS + lineStarts.byteLength * 2 + (scopes ? bytesOfScopes(scopes) : 0),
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
    const scopes = this.#analysed?.scopes;
    return scopes && innermostScope(scopes, this.offsetOf(line, column));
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
    const analysis = this.#analysed;
    const count = (analysis?.lineStarts.length ?? 1) - 1;
    if (!analysis || line < 1 || line > count) return undefined;
    const first = Math.max(1, line - CONTEXT_LINES);
    const lines = this.#lines(analysis, first, Math.min(count, line + CONTEXT_LINES));
    const at = line - first;
    return { before: lines.slice(0, at), line: lines[at]!, after: lines.slice(at + 1) };
  }

  /** Decodes lines together while they are short, and only the start of a long one. */
  #lines(analysis: Analysis, first: number, last: number): string[] {
    const { lineStarts, lineByteStarts } = analysis;
    const from = lineByteStarts[first - 1]!;
    const to = lineByteStarts[last]!;
    if (last > first && to - from > MAX_LINE_BYTES) {
      return [...this.#lines(analysis, first, first), ...this.#lines(analysis, first + 1, last)];
    }
    const text = sourceDecoder.decode(
      this.#utf8.subarray(from, Math.min(to, from + MAX_LINE_BYTES)),
    );
    const base = lineStarts[first - 1]!;
    const lines: string[] = [];
    for (let line = first; line <= last; line++) {
      lines.push(lineOf(text, lineStarts[line - 1]! - base, lineStarts[line]! - base));
    }
    return lines;
  }
}
