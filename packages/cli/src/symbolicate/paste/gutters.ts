import { TITLE, type Line } from './line';

const MAX_GUTTERS = 8;
/** What stands before the start of a frame, which may have been cut short, or of a JSON document. */
const BEFORE_CONTENT =
  /^(.{1,200}?)\s(?=at \S{1,200}(?: \S{1,200}){0,3}? \(|at (?:async )?\w+:\/|[^\s@]{0,200}@\w+:\/|\{\s*$)/;
const MAIL_QUOTE = /^(?:\s{0,3}>)+(?: |$)/;

/** A pattern for the prefix, with any numbers and ids in place of its own. */
function shapeOf(prefix: string): string {
  return prefix.replace(/[\da-f]{8,}|\d+|\s+|\W/g, (part) => {
    if (/^\s/.test(part)) return '\\s+';
    if (/^[\da-f]/.test(part)) return /^\d{1,7}$/.test(part) ? '\\d+' : '[\\da-f]+';
    return `\\${part}`;
  });
}

function learnGutters(lines: Line[]): RegExp[] {
  const shapes = new Set<string>();
  for (const { text } of lines) {
    const prefix = BEFORE_CONTENT.exec(text)?.[1]?.trim();
    if (prefix && !TITLE.test(prefix) && !/\bat |[@"]/.test(prefix)) shapes.add(shapeOf(prefix));
    if (shapes.size === MAX_GUTTERS) break;
  }
  return [...shapes]
    .map((shape) => new RegExp(`^\\s*${shape}(?: |$|(?=\\t))`))
    .filter((gutter) => lines.filter(({ text }) => gutter.test(text)).length > 1);
}

/**
 * Removes what a log or a mail program put before each line: timestamps, `web-1 |`, `>`. It is
 * learnt from the text, as whatever several lines have where a frame has only its indent.
 */
export function stripGutters(given: Line[]): Line[] {
  const lines = given.map((line) => ({ ...line, text: line.text.replace(MAIL_QUOTE, '') }));
  const gutters = learnGutters(lines);
  if (gutters.length === 0) return lines;
  return lines.map((line) => {
    const gutter = gutters.find((pattern) => pattern.test(line.text));
    return gutter ? { ...line, text: line.text.replace(gutter, '') } : { ...line, isForeign: true };
  });
}
