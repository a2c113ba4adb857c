import type { StackFrame } from '@firebreak/report';
import { findFrames, type Found } from './find-frames';
import { TITLE } from './line';

/** What a line is made of. */
export type Piece =
  | { kind: 'frame'; frame: StackFrame; isConsoleTrace?: boolean }
  /** A name alone, such as `at div`. Only among frames is it one. */
  | { kind: 'name'; frame: StackFrame }
  /** `site` is a place that a console printed beside the message. */
  | { kind: 'text'; text: string; site?: StackFrame }
  | { kind: 'unreadable'; text: string };

const NAME_ONLY = /^[\s'"*•-]*at ((?:new |async )?[\w$.<>:-]+)[\s'"`,{}]*$/;
/** Safari's frame for evaluated code has no place. */
const EVAL_CODE = /^\s*(eval code)@?$/;
const LIKE_A_FRAME = /^\W*at (?:\S+ ){1,4}\(\S|^\W*at \w+:\/|^\s*[^\s@]*@\w+:\/|^\S*\.[cm]?js:\d+:/;
/** A script, and a position in words or in some other notation. */
const LIKE_A_PLACE = /\.[cm]?js\b.{0,100}?(?:\bline \d|\d\W{1,2}\d+\W{0,3}$)/i;

function readText(text: string): Piece {
  const name = (NAME_ONLY.exec(text) ?? EVAL_CODE.exec(text))?.[1];
  if (name) return { kind: 'name', frame: { function: name } };
  const isLikeFrame = LIKE_A_FRAME.test(text) || (LIKE_A_PLACE.test(text) && !TITLE.test(text));
  return { kind: isLikeFrame ? 'unreadable' : 'text', text };
}

/** Beside a frame there is a log's prefix or suffix, or, on one long line, a title and more frames. */
function readBeside(text: string, isLineStart: boolean): Piece[] {
  const [lead = '', ...calls] = TITLE.test(text) ? [text] : text.split(/\s(?=at )/);
  const isTitle = TITLE.test(lead) || (isLineStart && /^[\w$.]+: \S/.test(lead));
  const pieces = [lead, ...calls].map(readText).filter(({ kind }) => kind !== 'text');
  return isTitle ? [{ kind: 'text', text: lead }, ...pieces] : pieces;
}

/** Consoles print where an error was thrown on the line of its message, and messages name files. */
function asTitle(text: string, { frame, form, start, end }: Found): Piece | undefined {
  if (form === 'at name' || form === '@') return undefined;
  const [before, after] = [text.slice(0, start), text.slice(end)];
  // One word after a place is its function, and more are a message.
  if (form === 'bare' && /^ +\w\S* +\w/.test(after))
    return { kind: 'text', text: after.trimStart() };
  if (!TITLE.test(text)) return undefined;
  if (after.trim()) return { kind: 'text', text, site: frame };
  const isSuffix = form !== 'at' || before.endsWith('(');
  const message = text.slice(0, text.lastIndexOf(frame.file ?? '')).replace(/ *(?:\(at |\()?$/, '');
  return { kind: 'text', text: isSuffix ? message : text, site: frame };
}

export function toPieces(text: string): Piece[] {
  // A file and a line alone are how Node and Chrome's console head an error.
  const frames = findFrames(text).filter(
    ({ form, frame }) => form !== 'bare' || frame.column !== undefined,
  );
  const [first] = frames;
  if (!first) return [readText(text.replace(/^\S+:\d+ (?=Uncaught )/, ''))];
  const title = frames.length === 1 && asTitle(text, first);
  if (title) return [title];

  const pieces: Piece[] = [];
  let from = 0;
  for (const { frame, form, start, end, isCut } of frames) {
    pieces.push(...readBeside(text.slice(from, start), from === 0));
    from = end;
    if (isCut) pieces.push({ kind: 'unreadable', text: text.slice(start, end + 1) });
    else pieces.push({ kind: 'frame', frame, isConsoleTrace: form === 'console trace' });
  }
  return [...pieces, ...readBeside(text.slice(from), false)];
}
