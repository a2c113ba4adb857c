import type { Frame } from '@firebreak/core';
import { findScopes, scopeAt, type Scope } from './function-scopes';

const CONTEXT_LINES = 3;
const MAX_LINE_LENGTH = 300;
/** Parsing blocks the event loop, and a larger source is generated data. */
const MAX_PARSED_LENGTH = 4_000_000;
const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/g;

interface Analysis {
  lines: string[];
  lineStarts: number[];
  scopes: Scope[] | undefined;
}

const clip = (line: string): string =>
  line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line;

/** An original source. It is parsed once, when a frame first lands in it. */
export class SourceFile {
  #analysis: Analysis | undefined;

  constructor(
    readonly path: string | undefined,
    readonly inApp: boolean,
    readonly content: string,
  ) {}

  get #analysed(): Analysis {
    const { content, path = '' } = this;
    return (this.#analysis ??= {
      lines: content ? content.split(LINE_BREAK).map(clip) : [],
      lineStarts: [0, ...Array.from(content.matchAll(LINE_BREAK), (at) => at.index + at[0].length)],
      scopes:
        content && content.length <= MAX_PARSED_LENGTH ? findScopes(content, path) : undefined,
    });
  }

  /** False when the map has no content for this source, or it is not JavaScript or TypeScript. */
  get isParsed(): boolean {
    return this.#analysed.scopes !== undefined;
  }

  offsetOf(line: number, column: number): number {
    return (this.#analysed.lineStarts[line - 1] ?? Infinity) + column - 1;
  }

  scopeAt(line: number, column: number): Scope | undefined {
    const { scopes } = this.#analysed;
    return scopes && scopeAt(scopes, this.offsetOf(line, column));
  }

  contextAt(line: number): Frame['context'] {
    const { lines } = this.#analysed;
    const text = lines[line - 1];
    if (text === undefined) return undefined;
    return {
      before: lines.slice(Math.max(0, line - 1 - CONTEXT_LINES), line - 1),
      line: text,
      after: lines.slice(line, line + CONTEXT_LINES),
    };
  }
}
