import { truncate, type Exception } from '@firebreak/core';
import type { StackFrame } from '@firebreak/report';
import { joinCutStrings } from './cut-strings';
import { indentOf, TITLE, type Line } from './line';
import { toPieces, type Piece } from './pieces';
import { STACK_BREAK, unescapeLines } from './unescape';
import { unwrap } from './unwrap';

const MAX_QUOTED_LENGTH = 120;
const CONSOLE_LEAD = /^(?:\[Error\] )?(?:Uncaught (?:\(in promise\) )?)?/;

interface Stack {
  /** The text above its frames. */
  header: string[];
  frames: StackFrame[];
  /** Stands in for the frames if none follow. */
  site?: StackFrame;
  indent: number;
  hasEngineFrames?: boolean;
}

export interface Paste {
  exceptions: Exception[];
  /** One message for each line that looks like a frame and could not be read. */
  problems: string[];
}

function formatFrame({ function: name, file = '<anonymous>', line, column }: StackFrame): string {
  const location = [file, line, column].filter((part) => part !== undefined).join(':');
  return `    at ${name ?? '<anonymous>'} (${location})`;
}

/** From the last line that names an error, or else the last line of words. */
function titleIn(header: string[]): string {
  const lines = header.map((text) => text.trim()).filter((text) => /[\p{L}\p{N}]/u.test(text));
  const at = lines.findLastIndex((text) => TITLE.test(text));
  if (at < 0) return (lines.at(-1) ?? '').replace(CONSOLE_LEAD, '');
  const title = lines.slice(at).join('\n');
  return title.slice(title.search(TITLE)).replace(/ \|$/, '');
}

function toException({ header, frames, site }: Stack): Exception {
  const title = titleIn(header);
  const [, name = 'Error', message = title] = /^([\w$.]+)(?: \[\w+\])?: ([^]*)$/.exec(title) ?? [];
  const stack = (frames.length === 0 && site ? [site] : frames).map(formatFrame).join('\n');
  return { name, message, stack };
}

/** Words among the frames, such as a console's note or another program's line, end no stack. */
function endsStack(text: string, line: Line, { indent }: Stack): boolean {
  if (text === STACK_BREAK || TITLE.test(text)) return true;
  const isNote = line.isForeign || !/^\W{0,3}\p{L}/u.test(text.trim()) || /^\s*\(/.test(text);
  return !isNote && (indent === 0 || indentOf(text) < indent);
}

/** Finds the stacks in any text, each with the title above it. */
export function readPaste(lines: Line[]): Paste {
  let stack: Stack = { header: [], frames: [], indent: 0 };
  const stacks = [stack];
  const problems: string[] = [];

  function take(piece: Piece, line: Line): void {
    if (piece.kind === 'unreadable') {
      const quoted = truncate(piece.text.trim(), MAX_QUOTED_LENGTH);
      problems.push(
        `Line ${line.number} looks like a frame, but its file, line or column is missing or cut off: ${quoted}`,
      );
    } else if (piece.kind === 'text') {
      const isOver =
        stack.frames.length > 0
          ? endsStack(piece.text, line, stack)
          : stack.site && TITLE.test(piece.text);
      if (isOver) stacks.push((stack = { header: [], frames: [], indent: 0 }));
      if (stack.frames.length === 0) stack.header.push(piece.text);
      stack.site ??= piece.site;
    } else {
      // Below a stack, Chrome's console repeats it with no columns.
      const isTrace = piece.kind === 'frame' && piece.isConsoleTrace;
      if (isTrace && stack.hasEngineFrames) return;
      stack.hasEngineFrames ||= !isTrace;
      stack.frames.push(piece.frame);
      stack.indent = indentOf(line.text);
    }
  }

  const trimmed = joinCutStrings(lines).map((line) => ({ ...line, text: line.text.trimEnd() }));
  for (const line of unescapeLines(unwrap(trimmed))) {
    for (const piece of toPieces(line.text)) take(piece, line);
  }
  const located = stacks.filter(({ frames, site }) => site ?? frames.some(({ line }) => line));
  return { exceptions: located.map(toException), problems };
}
