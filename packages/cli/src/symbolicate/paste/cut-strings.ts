import type { Line } from './line';

const MAX_LINES_PER_STRING = 200;
const STRING_START = /(?:^|[=:]) ?"/;

/** Each unescaped quote opens or closes a string. */
const isOpen = (text: string): boolean => text.replace(/\\.|[^"]+?/g, '').length % 2 === 1;

/**
 * Puts together a quoted stack that was wrapped. A string with `\n` escapes has no real line
 * breaks, so all of those up to its closing quote were added: at the edge, or at a space.
 */
export function joinCutStrings(lines: Line[]): Line[] {
  const joined: Line[] = [];
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at]!;
    const mayBeCut = STRING_START.test(line.text) && isOpen(line.text);
    const run = mayBeCut ? lines.slice(at, at + MAX_LINES_PER_STRING).map(({ text }) => text) : [];
    const end = run.findIndex(
      (text, index) => index > 0 && text.includes('"') && !isOpen(run.slice(0, index + 1).join('')),
    );
    const pieces = run.slice(0, end + 1);
    const isAtEdge = pieces.slice(0, -1).every(({ length }) => length === line.text.length);
    const text = pieces.join(isAtEdge ? '' : ' ');
    const isStack = text.includes('\\n');
    joined.push(isStack ? { ...line, text } : line);
    if (isStack) at += end;
  }
  return joined;
}
