/** One line of a stack as the engine printed it. Lines and columns are 1-based. */
export interface StackFrame {
  function?: string;
  /** A URL or path, `<eval>` for evaluated code, and absent for native code. */
  file?: string;
  line?: number;
  column?: number;
}

// Stacks can be hostile, so every pattern here is anchored or of bounded length.
const V8_PREFIX = /^\s*at (?:async )?/;
const POSITION = /:(\d{1,9})(?::(\d{1,9}))?$/;
const NO_FILE = /^(?:|<anonymous>|native|\[native code\]|unknown(?: location)?|index \d+)$/;
const EVAL = /^eval at | line \d{1,9} > \w/;
const URL_START = /^[a-z][\w+.-]*:\/\//i;
// Both names and paths may hold the separator, so the one before a URL is preferred.
const PARENTHESIS_BEFORE_URL = / \((?:eval at |https?:)/;
const AT_SIGN_BEFORE_URL = /@(?:blob:|[a-z][\w+.-]{0,30}:\/\/)/;
/** SpiderMonkey names a function by its key, which can be any text: `obj["@fn"]`. */
const QUOTED_KEY = /\["[^"]{0,200}"\]/g;
const REACT_16_SUFFIX = / \((?:created by|at) /;

function toFrame(name: string, location: string): StackFrame {
  const frame: StackFrame = name && name !== '<anonymous>' ? { function: name } : {};
  const position = POSITION.exec(location);
  const file = location.slice(0, position?.index);
  if (NO_FILE.test(file)) return frame;
  frame.file = EVAL.test(file) ? '<eval>' : file;
  if (position) frame.line = Number(position[1]);
  if (position?.[2]) frame.column = Number(position[2]);
  return frame;
}

/** `at name (location)`, `at location` or `at name`. */
function parseV8Line(line: string): StackFrame | undefined {
  const prefix = V8_PREFIX.exec(line);
  if (!prefix) return undefined;
  const call = line.slice(prefix[0].length);
  const open = call.endsWith(')')
    ? (PARENTHESIS_BEFORE_URL.exec(call)?.index ?? call.indexOf(' ('))
    : -1;
  if (open >= 0)
    return toFrame(call.slice(0, open), call.slice(open + 2, -1).replace(/^async /, ''));
  if (POSITION.test(call)) return toFrame('', call);
  // Without the indent this is prose, such as "at least one is required".
  return line.startsWith('at') ? undefined : toFrame(call, '');
}

/** The index of the `@` between a name and its location, or -1. */
function signIn(text: string): number {
  if (URL_START.test(text)) return -1;
  const bare = text.replace(QUOTED_KEY, (key) => '_'.repeat(key.length));
  return AT_SIGN_BEFORE_URL.exec(bare)?.index ?? bare.indexOf('@');
}

/** SpiderMonkey and JavaScriptCore: `name@location`, or a bare location in older Safari. */
function parseAtSignLine(line: string): StackFrame | undefined {
  const text = line.trim();
  const sign = signIn(text);
  const location = text.slice(sign + 1);
  const isFrame =
    sign < 0
      ? URL_START.test(text) && POSITION.test(text)
      : POSITION.test(location) || NO_FILE.test(location);
  if (!isFrame) return undefined;
  const name = text.slice(0, Math.max(sign, 0));
  // SpiderMonkey puts the cause of an async call first: `promise callback*name`.
  return toFrame(name.slice(name.indexOf('*') + 1), location);
}

/** `Name`, `Name (created by Owner)` or `Name (at file:line)`. */
function parseReact16Line(text: string): StackFrame {
  const [name = '', detail = ''] = text.split(REACT_16_SUFFIX);
  const location = detail.slice(0, -1);
  return toFrame(name, POSITION.test(location) ? location : '');
}

/** Where the code was evaluated: `eval at f (URL:3:9), <anonymous>:1:2` or `URL line 3 > eval:1:2`. */
function evaluatorIn(line: string): StackFrame {
  const end = line.lastIndexOf('), ');
  const location = line.includes('eval at ')
    ? line.slice(line.lastIndexOf(' (', end) + 2, end).replace(/\){1,20}$/, '')
    : line.slice(signIn(line) + 1).replace(/ line (\d{1,9}) > .*/, ':$1');
  return POSITION.test(location) ? toFrame('', location) : {};
}

/** Evaluated code that has outlived its `eval` call takes that call's position, which no frame has. */
function parseLines(lines: string[], parse: typeof parseV8Line): StackFrame[] {
  const frames = lines.map(parse);
  if (!frames.some((frame) => frame?.file === '<eval>')) return frames.filter((frame) => !!frame);
  const keyOf = (frame?: StackFrame): string => `${frame?.file}:${frame?.line}`;
  const shown = new Set(frames.map(keyOf));
  return frames.flatMap((frame, index) => {
    const evaluator = frame?.file === '<eval>' && evaluatorIn(lines[index]!);
    if (!evaluator || !evaluator.file || shown.has(keyOf(evaluator))) return frame ?? [];
    return frame.function ? { function: frame.function, ...evaluator } : evaluator;
  });
}

const toLines = (text: string): string[] => text.split('\n').map((line) => line.trimEnd());

/**
 * Parses the `stack` of an error from any engine, innermost frame first, in linear time.
 * Given the error's `message`, lines of it that look like frames are not taken for frames.
 */
export function parseStack(stack: string, message = ''): StackFrame[] {
  const messageStart = stack.indexOf(': ') + 2;
  const hasHeader = messageStart > 1 && message && stack.startsWith(message, messageStart);
  const lines = toLines(hasHeader ? stack.slice(messageStart + message.length) : stack);
  const v8Frames = parseLines(lines, parseV8Line);
  return v8Frames.length > 0 ? v8Frames : parseLines(lines, parseAtSignLine);
}

/** Parses a component stack of React 16 to 19, innermost component first. */
export function parseComponentStack(componentStack: string): StackFrame[] {
  const lines = toLines(componentStack).filter(Boolean);
  return lines.map((line) => {
    const text = line.trim();
    if (text.startsWith('in ')) return parseReact16Line(text.slice('in '.length));
    // Outside V8, React 17 and 18 print a bare name when they have no position.
    return parseV8Line(line) ?? parseAtSignLine(text) ?? { function: text };
  });
}
