import { parseStack, type StackFrame } from '@firebreak/report';

const MAX_FRAME_LENGTH = 2000;

/** How a frame was written. Engines write `at` and `@`; the rest are consoles' and people's. */
type Form = 'at name' | 'at' | '@' | 'console trace' | 'named' | 'bare';

export interface Found {
  frame: StackFrame;
  form: Form;
  start: number;
  end: number;
  /** Its parenthesis is never closed, or an ellipsis follows, so digits may be missing. */
  isCut: boolean;
}

/** A position, but not a port, nor the inner one of an `eval`; or what stands in for one. */
const FRAME_END =
  /:\d{1,9}(?::\d{1,9})?(?![\d/]|:\d|\)+, <anonymous>)|\((?:<anonymous>|native|index \d+|unknown location)(?=\))|@\[native code\]/g;
const SCRIPT = /\.(?:[cm]?[jt]sx?|vue|svelte|html?|bundle)(?:[?#]\S*)?$|^\w[\w+.-]*:\/\/[^/]*\//i;
const ENGINE_FILE = /^(?:node:|internal\/|<|self-hosted|blob:|data:|\[eval\])|[/\\]|\.[a-z]\w*$/i;
const ABSOLUTE = /^(?:\w[\w+.-]*:[/\\]|\/)/;
/** Engines' names that hold a space. */
const SPACED_NAME = /(?:(?:global|module|eval) code|[\w.]+ (?:callback|handler)\*\S*)$/;

const lastWordStart = (text: string): number =>
  Math.max(...[' ', '\t', '"', "'", '`'].map((edge) => text.lastIndexOf(edge))) + 1;

const parseOne = (text: string): StackFrame | undefined => parseStack(text)[0];

type Reading = Omit<Found, 'end' | 'isCut'> | undefined;

/** `at name (file` or `at file`, then the ending. */
function readV8(before: string, ending: string): Reading {
  const starts = [...before.matchAll(/(?<![\w$./-]|\(eval |\(address )at /g)].map(
    ({ index }) => index,
  );
  const start = starts.at(-1);
  if (start === undefined) return undefined;
  const call = `${before.slice(start + 3)}${ending}`
    .replace(/\s+/g, ' ')
    .replace(/^ ?([\w$.<>?]+)\(/, '$1 (')
    .replace('(address at ', '(')
    .trim();
  const isNamed = call.includes(' (');
  const location = call.replace(/^async /, '');
  if (!isNamed && /\s/.test(location) && !ABSOLUTE.test(location)) return undefined;
  const frame = parseOne(`    at ${call}${isNamed ? ')' : ''}`);
  if (!frame || (frame.file !== undefined && !ENGINE_FILE.test(frame.file))) return undefined;
  return { frame, start, form: isNamed ? 'at name' : 'at' };
}

/** `name@file`, then the ending. */
function readAtSign(before: string, ending: string): Reading {
  // Firefox writes evaluated code as `name@file line 3 > eval:1:9`.
  const call = before.replace(/(?: line \d+ > \w+)+$/, '');
  let start = lastWordStart(call);
  const word = call.slice(start) + ending;
  const sign = word.indexOf('@');
  if (sign < 0 || /:\/\/|^\(?\.*\//.test(word.slice(0, sign))) return undefined;
  start = SPACED_NAME.exec(before.slice(0, start + sign))?.index ?? start;
  const frame = parseOne((before.slice(start) + ending).replace(/^[,;|]+/, ''));
  if (!frame || (frame.file !== undefined && !ENGINE_FILE.test(frame.file))) return undefined;
  return { frame, start, form: '@' };
}

/** `name (file`, `name — file`, `name @ file`, `name file` or `file`, then the ending. */
function readConsole(before: string, ending: string): Reading {
  const fileStart = lastWordStart(before);
  const file = before.slice(fileStart).replace(/^[([<*_]+(?=\w)|^\(/, '');
  if (!SCRIPT.test(file) || !ending.startsWith(':')) return undefined;
  const [line, column] = ending.slice(1).split(':').map(Number);
  const lead = before.slice(0, fileStart).slice(-200);
  const call =
    /(\(anonymous(?: function)?\)|(?:global|module) code|[\w$.<>#/]+)\s+(?:([—–@-])\s+)?$/.exec(
      lead,
    );
  const [whole = '', name, sign] = call ?? [];
  const frame = { file, line, column, function: /anonymous/.test(name ?? '') ? undefined : name };
  const form = sign === '@' ? 'console trace' : name ? 'named' : 'bare';
  return { frame, start: fileStart - whole.length, form };
}

/** Finds each frame by its end, which looks alike in every engine, and reads back from there. */
export function findFrames(text: string): Found[] {
  const found: Found[] = [];
  let from = 0;
  for (const { 0: ending, index } of text.matchAll(FRAME_END)) {
    // The numbers of a time of day follow no file name.
    if (/(?:^|[\sT:[])\d{1,4}$/.test(text.slice(Math.max(0, index - 5), index))) continue;
    const offset = Math.max(from, index - MAX_FRAME_LENGTH);
    const before = text.slice(offset, index);
    const reading =
      readV8(before, ending) ?? readAtSign(before, ending) ?? readConsole(before, ending);
    if (!reading) continue;

    const after = index + ending.length;
    const isClosed = text[after] === ')';
    const isCut =
      (reading.form === 'at name' && !isClosed) ||
      /^(?:…|\.\.\.|:$)/.test(text.slice(after, after + 3));
    from = after + Number(isClosed);
    found.push({ ...reading, start: offset + reading.start, end: from, isCut });
  }
  return found;
}
