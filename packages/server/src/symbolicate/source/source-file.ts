import { truncate, type Frame } from '@firebreak/core';
import { analyseLines, sourceDecoder, type Analysis } from './analyse-source';
import type { Scope } from './function-scopes';
import { isGenerated } from './generated';
import { bytesOfScopes, innermostScope } from './scope-table';
import { lastAtMost } from '../sorted';
import { perform } from '../work';
import type { JobOutput } from '../work/jobs';
import { bytesOfSites, type SourceSites } from './diagnosis/sites';

const CONTEXT_LINES = 3;
const MAX_LINE_LENGTH = 300;
/** More than that many characters can take in UTF-8. */
const MAX_LINE_BYTES = (MAX_LINE_LENGTH + 2) * 3;
const BYTES_PER_ANALYSIS = 1500;
const HEADER_BYTES = 1000;
/** How much longer it takes to parse a source than to find its lines. */
const PARSING_TO_READING = 100;

const isLineBreak = (code: number): boolean =>
  code === 0x0a || code === 0x0d || code === 0x2028 || code === 0x2029;

/** A line of a text, without its ending and cut to length. */
function lineOf(text: string, start: number, next: number): string {
  let end = Math.min(next, text.length);
  while (end > start && isLineBreak(text.charCodeAt(end - 1))) end--;
  return truncate(text.slice(start, end), MAX_LINE_LENGTH);
}

/** Something to find out about a source. `onGrown` hears once how much memory it takes. Never rejects. */
export type Work = (onGrown: (bytes: number) => void) => Promise<void>;

function once(work: Work): Work {
  let started: Promise<void> | undefined;
  return (onGrown) => (started ??= work(onGrown));
}

/**
 * An original source, kept as UTF-8. Asked what it has not worked out yet, it answers as if it had
 * no text and calls `onWanted`, so that the caller can await that work and ask again.
 */
export class SourceFile {
  /** A tool wrote it, as it does an API client. */
  readonly isGenerated: boolean;
  readonly #utf8: Uint8Array;
  readonly #recorded: string | undefined;
  readonly #onWanted: (work: Work) => void;
  #analysis: Analysis | undefined;
  #sites: { found: SourceSites | undefined } | undefined;

  constructor(
    readonly path: string | undefined,
    readonly inApp: boolean,
    { utf8, recorded }: { utf8: Uint8Array; recorded?: string },
    onWanted: (work: Work) => void,
  ) {
    this.#utf8 = utf8;
    this.#recorded = recorded;
    this.#onWanted = onWanted;
    this.isGenerated =
      inApp && isGenerated(path ?? '', sourceDecoder.decode(utf8.subarray(0, HEADER_BYTES)));
  }

  #perform<Name extends 'analyseSource' | 'analyseSites'>(name: Name): Promise<JobOutput<Name>> {
    // A copy, or a thread would be sent the text of all the map's sources.
    const utf8 = this.#utf8.slice();
    const input = { utf8, path: this.path ?? '', inApp: this.inApp, recorded: this.#recorded };
    const isParsed = name === 'analyseSites' || !this.#recorded;
    const bytes = isParsed ? utf8.length : utf8.length / PARSING_TO_READING;
    return perform(name, input, { bytes, transfer: [utf8.buffer] });
  }

  readonly #analyse = once(async (onGrown) => {
    this.#analysis = await this.#perform('analyseSource').catch(() => analyseLines(this.#utf8));
    const { lineStarts, scopes } = this.#analysis;
    onGrown(BYTES_PER_ANALYSIS + lineStarts.byteLength * 2 + (scopes ? bytesOfScopes(scopes) : 0));
  });

  readonly #findSites = once(async (onGrown) => {
    const found = await this.#perform('analyseSites').catch(() => undefined);
    this.#sites = { found };
    if (found) onGrown(bytesOfSites(found));
  });

  get #analysed(): Analysis | undefined {
    if (!this.#analysis && this.#utf8.length > 0) this.#onWanted(this.#analyse);
    return this.#analysis;
  }

  /** The places that can fail for a wrong value. Undefined if the source does not parse. */
  get sites(): SourceSites | undefined {
    if (!this.#sites && this.#utf8.length > 0) this.#onWanted(this.#findSites);
    return this.#analysed && this.#sites?.found;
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
