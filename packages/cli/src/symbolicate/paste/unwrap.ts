import { hasPosition, type Line } from './line';

const MAX_PIECES = 12;
/** Only the end of a line says whether it goes on. */
const TAIL_LENGTH = 600;

/** The start of a location, after `at`, `at name (` or `name@`, or a URL by itself. */
const OPEN_LOCATION = /(?:\bat (?:async )?|\bat \S.{0,200} \(|@|\w:\/\/|\()[^\s"]*$/;
const WHOLE_POSITION = /:\d+:\d+(?:\\n|[)\]>"',;]){0,4}$/;
/** `at` and perhaps a name, where a frame can start. */
const OPEN_CALL = /(?:^\s*|\s\s|[)\d] |Error: .* )at(?: [^\s()]+){0,4} ?$/;
const NEW_FRAME = /^\s*at |^[^\s@:\\]*@(?:\w+:\/|\[native|[\w.-]+:\d)/;
const URL_START = /^[(<[]*\w+:\/\//;
/** The rest of a column, and not the start of a date or a time. */
const MORE_DIGITS = /^\d+(?:$|[)\]>"'\\,]|\s+(?:at\b|\S*@))/;

/** Whether the first word of the lines that follow reaches a position. */
function leadsToPosition(tail: string, following: Line[]): boolean {
  let word = /\S*$/.exec(tail)![0];
  for (const line of following) {
    const text = line.text.trimStart();
    const head = /^\S*/.exec(text)![0];
    if (!head || (NEW_FRAME.test(text) && !word.endsWith('@'))) return false;
    if (hasPosition((word += head))) return true;
    if (head !== text) return false;
  }
  return false;
}

/** What joins a line to the next, if a frame was broken between them. */
function jointOf(text: string, following: Line[]): '' | ' ' | undefined {
  const tail = text.slice(-TAIL_LENGTH);
  const next = following[0]?.text;
  if (!next?.trim()) return undefined;
  if (hasPosition(tail) && WHOLE_POSITION.test(tail)) {
    const isOpen = /\d$/.test(tail) && (MORE_DIGITS.test(next) || next.startsWith(')'));
    return isOpen ? '' : undefined;
  }
  if (NEW_FRAME.test(next)) return undefined;

  if (OPEN_CALL.test(tail) && !/:\/|\.[cm]?js\b\S*$/.test(/\S*$/.exec(tail)![0])) {
    const rest = next.trimStart();
    if (/\bat$/.test(tail) || /^[([]/.test(rest) || URL_START.test(rest)) return ' ';
    if (/^\S+(?: \S+){0,3} \(|^\S+$/.test(rest) && following.some((it) => hasPosition(it.text))) {
      return /\bat (?:async|new)$/.test(tail) ? ' ' : '';
    }
  }
  if (URL_START.test(next) && !/[(@]$/.test(tail)) return undefined;
  const isNativeCut = /\(<[a-z]*>?$|@\[[a-z ]*$/.test(tail);
  return isNativeCut || (OPEN_LOCATION.test(tail) && leadsToPosition(tail, following))
    ? ''
    : undefined;
}

/** Quoted-printable mail ends a broken line with `=`. */
const withoutSoftBreak = (text: string): string | undefined =>
  text.length >= 70 && text.length <= 76 && text.endsWith('=') ? text.slice(0, -1) : undefined;

/** Puts together the frames that a terminal or a mail program broke over several lines. */
export function unwrap(lines: Line[]): Line[] {
  const following = (at: number): Line[] => lines.slice(at + 1, at + 1 + MAX_PIECES);
  // A terminal that cut one frame at its edge has cut everything else there too.
  const width = lines.reduce((longest, { text }) => Math.max(longest, text.length), 0);
  const hasEdge = lines.some(
    ({ text }, at) => text.length === width && jointOf(text, following(at)) === '',
  );

  const joined: Line[] = [];
  let parts: string[] = [];
  let tail = '';
  for (const [at, line] of lines.entries()) {
    const next = lines[at + 1]?.text;
    const unbroken = next ? withoutSoftBreak(line.text) : undefined;
    const whole = unbroken ?? line.text;
    // Some programs indent the rest of a location that they broke.
    const text =
      parts.length > 0 && /(?:\/\/|@)\S*$/.test(tail) && !WHOLE_POSITION.test(tail)
        ? whole.trimStart()
        : whole;
    tail = (tail + text).slice(-TAIL_LENGTH);
    const isAtEdge =
      hasEdge &&
      whole.length === width &&
      !!next &&
      !WHOLE_POSITION.test(tail) &&
      !NEW_FRAME.test(next);
    const joint = unbroken !== undefined || isAtEdge ? '' : jointOf(tail, following(at));
    parts.push(text, joint ?? '');
    tail += joint;
    if (joint !== undefined) continue;
    joined.push({ ...lines[at + 1 - parts.length / 2]!, text: parts.join('') });
    [parts, tail] = [[], ''];
  }
  return joined;
}
