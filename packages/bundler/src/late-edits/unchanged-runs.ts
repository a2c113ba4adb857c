/** A stretch of text that an edit left alone, and where it starts before and after the edit. */
export interface Run {
  before: number;
  after: number;
  length: number;
}

const ANCHOR_LENGTHS = [48, 16, 8];
/** Where to look for an anchor, as parts of the text. Near the middle keeps the recursion shallow. */
const ANCHOR_PLACES = [4, 3, 5, 2, 6, 1, 7].map((eighths) => eighths / 8);

function commonStart(one: string, other: string): number {
  const limit = Math.min(one.length, other.length);
  let length = 0;
  while (length < limit && one.charCodeAt(length) === other.charCodeAt(length)) length++;
  return length;
}

function commonEnd(one: string, other: string): number {
  const limit = Math.min(one.length, other.length);
  let length = 0;
  while (
    length < limit &&
    one.charCodeAt(one.length - 1 - length) === other.charCodeAt(other.length - 1 - length)
  ) {
    length++;
  }
  return length;
}

function onlyIndexOf(text: string, part: string): number {
  const index = text.indexOf(part);
  return text.includes(part, index + 1) ? -1 : index;
}

/** The two places of some text that each side has exactly once. */
function findAnchor(before: string, after: string): [number, number] | undefined {
  for (const length of ANCHOR_LENGTHS) {
    for (const place of ANCHOR_PLACES) {
      const start = Math.floor(before.length * place);
      const sample = before.slice(start, start + length);
      if (start === 0 || sample.length < length || onlyIndexOf(before, sample) < 0) continue;
      const found = onlyIndexOf(after, sample);
      if (found >= 0) return [start, found];
    }
  }
  return undefined;
}

/**
 * What two versions of a script share, in order. A shortest diff would take quadratic time on a
 * minified megabyte that was rewritten whole; this gives up on a part that has no anchor.
 */
export function unchangedRuns(before: string, after: string, from = 0, to = 0): Run[] {
  const head = commonStart(before, after);
  const tail = commonEnd(before.slice(head), after.slice(head));
  const removed = before.slice(head, before.length - tail);
  const added = after.slice(head, after.length - tail);
  const runs: Run[][] = [[{ before: from, after: to, length: head }]];

  const anchor = findAnchor(removed, added);
  if (anchor) {
    const [old, now] = anchor;
    runs.push(
      unchangedRuns(removed.slice(0, old), added.slice(0, now), from + head, to + head),
      unchangedRuns(removed.slice(old), added.slice(now), from + head + old, to + head + now),
    );
  }
  runs.push([
    { before: from + before.length - tail, after: to + after.length - tail, length: tail },
  ]);
  return runs.flat().filter(({ length }) => length > 0);
}
