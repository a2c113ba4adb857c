import { moduleName, WRAPPERS } from '../function-names';
import type { Scope } from '../function-scopes';
import { assignedTo, scanFunctions, type Scanned } from './functions';
import { tokenize, type Tokens } from './tokens';

const DECLARES = /^(?:export|default)$/;
const MAX_ARGUMENT_TOKENS = 100;

interface Named {
  name: string;
  /** The first token that counts as inside it. */
  first: number;
}

function keyAt({ texts, kinds, partners }: Tokens, at: number): string {
  if (texts[at] === '[') return `[${texts[partners[at]! - 1]}]`;
  return kinds[at] === 'text' ? texts[at]!.slice(1, -1) : texts[at]!;
}

/** The call that has an argument which starts at `first`, such as `React.memo(…)`. */
function callAround(
  tokens: Tokens,
  first: number,
): { first: number; last: number; callee: string } | undefined {
  const { texts, kinds, partners } = tokens;
  let opener = first - 1;
  if (texts[opener] !== '(' && texts[opener] !== ',') return undefined;
  while (first - opener < MAX_ARGUMENT_TOKENS && partners[opener]! <= opener)
    opener = partners[opener]! - 1;
  if (texts[opener] !== '(' || !tokens.endsValue(opener - 1)) return undefined;
  const callee = texts[texts[opener - 1] === ')' ? opener - 2 : opener - 1]!;
  let start = partners[opener - 1]!;
  while (texts[start - 1] === '.' && kinds[start - 2] === 'name') start -= 2;
  return { first: start, last: partners[opener]!, callee };
}

function givenName(
  tokens: Tokens,
  first: number,
  last: number,
  path: string,
  isTopLevel: boolean,
): Named | undefined {
  const target = assignedTo(tokens, first, last);
  if (target !== undefined) return { name: keyAt(tokens, target), first: target };
  if (tokens.wordAt(first - 1) === 'default') return { name: moduleName(path), first };
  const call = callAround(tokens, first);
  const isWrapped = call && (isTopLevel || WRAPPERS.test(call.callee));
  return isWrapped ? givenName(tokens, call.first, call.last, path, isTopLevel) : undefined;
}

function toScope(
  tokens: Tokens,
  scanned: Scanned,
  path: string,
  parent: Scope | undefined,
): Scope | undefined {
  const given =
    scanned.kind === 'method'
      ? undefined
      : givenName(tokens, scanned.first, scanned.last, path, !parent);
  const own = scanned.name === undefined ? given?.name : keyAt(tokens, scanned.name);
  if (!own) return undefined;
  let first = given?.first ?? scanned.first;
  while (DECLARES.test(tokens.wordAt(first - 1))) first--;
  const isMember = scanned.parent?.kind === 'class' && scanned.first > scanned.parent.body;
  const isClassNamed = isMember && parent?.end === tokens.endOf(scanned.parent!.last);
  const component = isClassNamed ? parent.component : isMember ? 'class' : own;
  const memberName = own === 'constructor' ? `new ${component}` : `${component}.${own}`;
  return {
    name: isMember ? memberName : own,
    component,
    start: tokens.starts[first]!,
    bodyStart: tokens.starts[scanned.body]!,
    end: tokens.endOf(scanned.last),
    parent,
  };
}

/** As `findScopes`, at a fraction of the cost, for the plain JavaScript that libraries ship. */
export function scanScopes(code: string, path: string): Scope[] | undefined {
  const tokens = /\.[cm]?js$/.test(path) ? tokenize(code) : undefined;
  if (!tokens) return undefined;
  const scopes: Scope[] = [];
  const innermost = new Map<Scanned | undefined, Scope | undefined>();
  for (const scanned of scanFunctions(tokens, code)) {
    const parent = innermost.get(scanned.parent);
    const scope = toScope(tokens, scanned, path, parent);
    innermost.set(scanned, scope ?? parent);
    if (scope) scopes.push(scope);
  }
  return scopes.sort((a, b) => a.start - b.start || b.end - a.end);
}
