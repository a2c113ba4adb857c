import type { Tokens } from './tokens';

/** A function, class or method. Its positions are indices of tokens. */
export interface Scanned {
  kind: 'function' | 'class' | 'method';
  first: number;
  /** Its own name, or a method's key. */
  name?: number;
  /** The first token inside its parameters. */
  parameters?: number;
  body: number;
  last: number;
  parent?: Scanned;
}

const NO_METHOD = /^(?:if|for|while|switch|catch|with|function|await)$/;
const MODIFIER = /^(?:async|get|set|static|\*)$/;
const BEFORE_A_MEMBER = /^[{},;]$/;
const OPERATOR_WORD = /^(?:in|instanceof)$/;

/** The last token of an arrow function's body that has no braces. */
function endOfExpression(tokens: Tokens, first: number, code: string): number {
  const { texts, kinds, partners, starts } = tokens;
  let conditions = 0;
  for (let at = first; at < texts.length; at = partners[at]! + 1) {
    const text = texts[at]!;
    if (text === '?') conditions++;
    if (text === ',' || text === ';' || partners[at]! < at || (text === ':' && conditions-- === 0))
      return at - 1;
    const mayStartStatement =
      at > first && kinds[at] === 'name' && (tokens.endsValue(at - 1) || texts[at - 1] === '}');
    if (
      mayStartStatement &&
      !OPERATOR_WORD.test(text) &&
      code.slice(tokens.endOf(at - 1), starts[at]).includes('\n')
    ) {
      return at - 1;
    }
  }
  return texts.length - 1;
}

const withAsync = ({ texts }: Tokens, first: number): number =>
  texts[first - 1] === 'async' ? first - 1 : first;

function arrowAt(tokens: Tokens, at: number, code: string): Scanned {
  const { texts, partners } = tokens;
  const head = partners[at - 1] ?? 0;
  const body = at + 1;
  const last = texts[body] === '{' ? partners[body]! : endOfExpression(tokens, body, code);
  return { kind: 'function', first: withAsync(tokens, head), parameters: head + 1, body, last };
}

function classAt(tokens: Tokens, first: number): Scanned | undefined {
  const { texts, kinds, partners } = tokens;
  if (kinds[first + 1] !== 'name' && texts[first + 1] !== '{') return undefined;
  let body = first + 1;
  while (body < texts.length && texts[body] !== '{') {
    if (partners[body]! < body) return undefined;
    body = partners[body]! + 1;
  }
  const isNamed = kinds[first + 1] === 'name' && texts[first + 1] !== 'extends';
  return {
    kind: 'class',
    first,
    name: isNamed ? first + 1 : undefined,
    body,
    last: partners[body] ?? first,
  };
}

/** What has its parameters at `opener`, given that braces follow them. */
function functionAround(tokens: Tokens, opener: number, code: string): Scanned | undefined {
  const { texts, partners, starts } = tokens;
  const body = partners[opener]! + 1;
  const rest = { parameters: opener + 1, body, last: partners[body]! };
  for (const name of [undefined, opener - 1]) {
    const before = (name ?? opener) - 1;
    const keyword = texts[before] === '*' ? before - 1 : before;
    if (tokens.wordAt(keyword) === 'function')
      return { kind: 'function', first: withAsync(tokens, keyword), name, ...rest };
  }
  const key = partners[opener - 1] ?? 0;
  let first = key;
  while (MODIFIER.test(texts[first - 1] ?? '')) first--;
  const startsMember =
    BEFORE_A_MEMBER.test(texts[first - 1] ?? '') ||
    code.slice(tokens.endOf(Math.max(first - 1, 0)), starts[first]).includes('\n');
  const isKey = tokens.kinds[key] !== 'sign' || texts[key] === '[';
  return startsMember && isKey && !NO_METHOD.test(texts[key]!)
    ? { kind: 'method', first, name: key, ...rest }
    : undefined;
}

/** Every function, class and method, in order of their start. */
export function scanFunctions(tokens: Tokens, code: string): Scanned[] {
  const { texts, partners } = tokens;
  const found: Scanned[] = [];
  for (let at = 0; at < texts.length; at++) {
    const text = texts[at];
    let scanned: Scanned | undefined;
    if (text === '=>') scanned = arrowAt(tokens, at, code);
    else if (text === '(' && texts[partners[at]! + 1] === '{')
      scanned = functionAround(tokens, at, code);
    else if (text === 'class' && tokens.wordAt(at)) scanned = classAt(tokens, at);
    if (scanned) found.push(scanned);
  }
  found.sort((a, b) => a.first - b.first);
  let previous: Scanned | undefined;
  for (const scanned of found) {
    while (previous && previous.last < scanned.first) previous = previous.parent;
    scanned.parent = previous;
    previous = scanned;
  }
  return found;
}

/** The name in `name = value` or `name: value`, where the tokens from `first` to `last` are all of the value. */
export function assignedTo(tokens: Tokens, first: number, last: number): number | undefined {
  const { texts, kinds, partners } = tokens;
  if (
    texts[first - 1] === '(' &&
    partners[first - 1] === last + 1 &&
    !tokens.endsValue(first - 2)
  ) {
    return assignedTo(tokens, first - 1, last + 1);
  }
  if (/^(?:[([.]|\?\.)$/.test(texts[last + 1] ?? '') || kinds[first - 2] === 'sign')
    return undefined;
  const isProperty =
    texts[first - 1] === ':' && (texts[first - 3] === '{' || texts[first - 3] === ',');
  return texts[first - 1] === '=' || isProperty ? first - 2 : undefined;
}
