/**
 * What a minifier leaves of an expression: its links, such as `.items`, `[]` and `()`. The name
 * that it starts from is changed, and so is all between brackets.
 */
export interface Chain {
  links: string[];
  /** The name that it starts from. Empty if it starts from anything else, such as an `await`. */
  root: string;
}

const NAME = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;
const NAME_CHARACTER = /[\p{ID_Continue}$#]/u;
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };
/** How bundlers call an import, or a function that has lost its variable. */
const DETACHED = /^\(0 ?, ?([^]*)\)$/;
/** Firefox spells out how an array pattern gets at an item. */
const NEXT_ITEM = /\[Symbol\.iterator]\(\)\.next\(\)\.value/g;

/** Minifiers turn `a["b"]` into `a.b`, and rename private fields. */
export const linkFor = (key: string | undefined): string =>
  key !== undefined && NAME.test(key) ? `.${key}` : '[]';

/** The index after the quote or bracket that closes the one at `from`, or -1. */
function endOfGroup(text: string, from: number): number {
  const awaited: string[] = [];
  for (let at = from; at < text.length; at++) {
    const character = text[at]!;
    const isInString = /["'`]/.test(awaited.at(-1) ?? '');
    if (character === '\\') at++;
    else if (character === awaited.at(-1)) awaited.pop();
    else if (!isInString && /["'`([{]/.test(character))
      awaited.push(CLOSERS[character] ?? character);
    if (awaited.length === 0) return at + 1;
  }
  return -1;
}

function endOfName(text: string, from: number): number {
  let end = from;
  while (NAME_CHARACTER.test(text[end] ?? '')) end++;
  return end;
}

/** Reads the expression that an engine quotes, up to any assignment. Undefined if it is no chain. */
export function parseChain(quoted: string): Chain | undefined {
  const text = quoted
    .replace(DETACHED, '$1')
    .replace(NEXT_ITEM, '[0]')
    .replace(/^(?:\+\+|--|delete )/, '');
  const isNamed = NAME_CHARACTER.test(text[0] ?? '');
  let at = isNamed ? endOfName(text, 0) : text[0]! in CLOSERS ? endOfGroup(text, 0) : -1;
  const chain: Chain = { links: [], root: isNamed ? text.slice(0, at) : '' };
  while (at > 0 && at < text.length) {
    const dot = /^\s*(?:\??\.\s*)?/.exec(text.slice(at))![0];
    const start = at + dot.length;
    const opener = text[start];
    if (opener === '(' || opener === '[') {
      at = endOfGroup(text, start);
      const key = /^\[(["'`])(.*)\1]$/.exec(text.slice(start, at))?.[2];
      chain.links.push(opener === '(' ? '()' : linkFor(key));
    } else if (dot.includes('.')) {
      at = endOfName(text, start);
      chain.links.push(linkFor(text.slice(start, at)));
    } else {
      return /^(?:\+\+|--|[-+*/%|&?]{0,2}=(?!=))/.test(text.slice(start)) ? chain : undefined;
    }
  }
  return at > 0 ? chain : undefined;
}
