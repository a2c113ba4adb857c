import {
  assignedTo,
  lastAtMost,
  scanFunctions,
  tokenize,
  type Scanned,
  type Tokens,
} from '@firebreak/server/source';

/** Lines and columns are 1-based. */
type Entry = [
  /** Empty for an anonymous function. */
  name: string,
  line: number,
  column: number,
  endLine: number,
  endColumn: number,
  /** It destructures its props or calls a hook, so React 17 and later give its position. */
  locatable: 0 | 1,
];

/**
 * What lets the symbolicator name a component that React lists by its minified name alone, and
 * tell what a minifier inlined into a function. Stored in the map as `x_firebreak`.
 */
interface FunctionTable {
  functions: Entry[];
  /** Short strings that may be element names, as `li` can be both an element and a function. */
  tags: string[];
}

const SHORT_NAME = /^(["'`])[a-z][a-z\d]{0,2}\1$/;
/** A string beside one of these is compared or is a key, and so is not rendered. */
const NEVER_RENDERS = /^(?:case|in|[=!]==?|[<>]=?|\+)$/;
const HOOK = /^use(?:State|Reducer|Ref|Memo|Callback|Context|(?:Layout)?Effect)$/;

/** The offset of each line of a script, and then its length. */
export function findLineStarts(code: string): number[] {
  const ends = Array.from(
    code.matchAll(/\r\n?|[\n\u2028\u2029]/g),
    ({ index, 0: ending }) => index + ending.length,
  );
  return ends.at(-1) === code.length ? [0, ...ends] : [0, ...ends, code.length];
}

/** The token that gives a function or class its `name`. An assignment to a property gives none. */
function namingToken(tokens: Tokens, { kind, name, first, last }: Scanned): number | undefined {
  if (kind === 'method') return undefined;
  const target = name ?? assignedTo(tokens, first, last);
  return target !== undefined && tokens.wordAt(target) ? target : undefined;
}

/** `React.useState(…)` or, as bundlers write it, `(0, React.useState)(…)`. */
function isHookCall({ texts }: Tokens, at: number): boolean {
  if (texts[at - 1] !== '.' || !HOOK.test(texts[at]!)) return false;
  return texts[texts[at + 1] === ')' ? at + 2 : at + 1] === '(';
}

function findHookCallers(tokens: Tokens, functions: Scanned[]): Set<Scanned | undefined> {
  const firsts = functions.map(({ first }) => first);
  const callers = new Set<Scanned | undefined>();
  for (let at = 0; at < tokens.texts.length; at++) {
    if (!isHookCall(tokens, at)) continue;
    let caller = functions[lastAtMost(firsts, at)];
    while (caller && caller.last < at) caller = caller.parent;
    callers.add(caller);
  }
  return callers;
}

function findTags(tokens: Tokens): string[] {
  const { texts, kinds } = tokens;
  const mayRender = (at: number): boolean => {
    const isKey = texts[at - 1] === '[' && tokens.endsValue(at - 2);
    return (
      !isKey && !NEVER_RENDERS.test(texts[at - 1] ?? '') && !NEVER_RENDERS.test(texts[at + 1] ?? '')
    );
  };
  const quoted = texts.filter(
    (text, at) => kinds[at] === 'text' && SHORT_NAME.test(text) && mayRender(at),
  );
  return [...new Set(quoted.map((text) => text.slice(1, -1)))].sort();
}

function findEntries(tokens: Tokens, code: string): Entry[] {
  const { texts, starts, partners } = tokens;
  const lineStarts = findLineStarts(code);
  const scanned = scanFunctions(tokens, code);
  const hookCallers = findHookCallers(tokens, scanned);

  function positionOf(offset: number): [line: number, column: number] {
    const line = lastAtMost(lineStarts, offset, 0, lineStarts.length - 1);
    return [line + 1, offset - lineStarts[line]! + 1];
  }

  function toEntry(found: Scanned): Entry {
    const name = namingToken(tokens, found);
    // A property's key may be the bundler's own, with no place in the source.
    const start = name === undefined || texts[name + 1] === ':' ? found.first : name;
    const { parameters = -1 } = found;
    const readsProps = texts[parameters] === '{' && texts[partners[parameters]! + 1] !== '=';
    const isLocatable = found.kind === 'function' && (readsProps || hookCallers.has(found));
    return [
      texts[name ?? -1] ?? '',
      ...positionOf(starts[start]!),
      ...positionOf(tokens.endOf(found.last)),
      isLocatable ? 1 : 0,
    ];
  }

  return scanned.map(toEntry).sort((a, b) => a[1] - b[1] || a[2] - b[2]);
}

/** Lists functions at any depth, since most bundlers wrap a chunk or each module in one. */
export function buildFunctionTable(code: string): FunctionTable | undefined {
  const tokens = tokenize(code);
  return tokens && { functions: findEntries(tokens, code), tags: findTags(tokens) };
}
