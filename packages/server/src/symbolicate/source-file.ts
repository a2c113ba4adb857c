import { truncate, type Frame } from '@firebreak/core';
import { findScopes, innermostScope, type Scope } from './function-scopes';

const CONTEXT_LINES = 3;
const MAX_LINE_LENGTH = 300;
/** Parsing blocks the event loop, and a larger source is generated data. */
const MAX_PARSED_LENGTH = 4_000_000;
const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/g;

interface Analysis {
  lines: string[];
  lineStarts: Int32Array;
  scopes: Scope[] | undefined;
  scopeStarts: Int32Array;
}

function analyse(content: string, path: string): Analysis {
  const lineEnds = Array.from(content.matchAll(LINE_BREAK), (at) => at.index + at[0].length);
  const scopes =
    content && content.length <= MAX_PARSED_LENGTH ? findScopes(content, path) : undefined;
  return {
    lines: content ? content.split(LINE_BREAK).map((line) => truncate(line, MAX_LINE_LENGTH)) : [],
    lineStarts: Int32Array.from([0, ...lineEnds]),
    scopes,
    scopeStarts: Int32Array.from(scopes ?? [], ({ start }) => start),
  };
}

/** An original source. It is parsed once, when a frame first lands in it. */
export class SourceFile {
  #analysis: Analysis | undefined;

  constructor(
    readonly path: string | undefined,
    readonly inApp: boolean,
    readonly content: string,
  ) {}

  get #analysed(): Analysis {
    return (this.#analysis ??= analyse(this.content, this.path ?? ''));
  }

  /** False when the map has no content for this source, or it is not JavaScript or TypeScript. */
  get isParsed(): boolean {
    return this.#analysed.scopes !== undefined;
  }

  offsetOf(line: number, column: number): number {
    return (this.#analysed.lineStarts[line - 1] ?? Infinity) + column - 1;
  }

  scopeAt(line: number, column: number): Scope | undefined {
    const { scopes, scopeStarts } = this.#analysed;
    return scopes && innermostScope(scopes, scopeStarts, this.offsetOf(line, column));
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
