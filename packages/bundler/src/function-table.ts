import { parse } from '@babel/parser';
import type { Function as FunctionNode, Identifier, Node } from '@babel/types';
import { childrenOf, stringValue } from './syntax';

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
 * What lets the symbolicator name a component that React lists by its minified name alone.
 * Stored in the map as `x_firebreak`.
 */
interface FunctionTable {
  functions: Entry[];
  /** Short strings that may be element names, as `li` can be both an element and a function. */
  tags: string[];
}

const SHORT_NAME = /^[a-z][a-z\d]{0,2}$/;
/** A string in one of these is compared or is a key, and so is not rendered. */
const NEVER_RENDERS = /^(?:SwitchCase|BinaryExpression|MemberExpression)$/;

const isFunction = (node: Node): node is FunctionNode =>
  /^(?:Function(?:Declaration|Expression)|ArrowFunctionExpression)$/.test(node.type);

/** The identifier that gives a function or class its `name`. */
function namingIdentifier(node: Node, parent: Node): Identifier | undefined {
  if ('id' in node && node.id?.type === 'Identifier') return node.id;
  if (parent.type === 'VariableDeclarator' && parent.id.type === 'Identifier') return parent.id;
  if (parent.type === 'AssignmentExpression' && parent.left.type === 'Identifier')
    return parent.left;
  if (parent.type === 'ObjectProperty' && parent.key.type === 'Identifier') return parent.key;
  return undefined;
}

/** `React.useState(…)` or, as bundlers write it, `(0, React.useState)(…)`. */
function isHookCall(node: Node): boolean {
  if (node.type !== 'CallExpression') return false;
  const callee =
    node.callee.type === 'SequenceExpression' ? node.callee.expressions.at(-1) : node.callee;
  return (
    callee?.type === 'MemberExpression' &&
    callee.property.type === 'Identifier' &&
    /^use(?:State|Reducer|Ref|Memo|Callback|Context|(?:Layout)?Effect)$/.test(callee.property.name)
  );
}

function toEntry(node: Node, parent: Node): Entry {
  const id = namingIdentifier(node, parent);
  // A property's key may be the bundler's own, with no place in the source.
  const { start } = (id && parent.type !== 'ObjectProperty' ? id : node).loc!;
  const { end } = node.loc!;
  const readsProps = isFunction(node) && node.params[0]?.type === 'ObjectPattern';
  return [
    id?.name ?? '',
    start.line,
    start.column + 1,
    end.line,
    end.column + 1,
    readsProps ? 1 : 0,
  ];
}

function parseChunk(code: string): Node | undefined {
  try {
    return parse(code, { sourceType: 'unambiguous', errorRecovery: true, attachComment: false })
      .program;
  } catch {
    return undefined;
  }
}

/** Lists functions at any depth, since most bundlers wrap a chunk or each module in one. */
export function buildFunctionTable(code: string): FunctionTable | undefined {
  const program = parseChunk(code);
  if (!program) return undefined;

  const functions: Entry[] = [];
  const tags = new Set<string>();
  const pending: { node: Node; parent: Node; owner?: Entry }[] = [
    { node: program, parent: program },
  ];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, parent } = next;
    let { owner } = next;
    if (isFunction(node) || /^Class(?:Declaration|Expression)$/.test(node.type)) {
      owner = toEntry(node, parent);
      functions.push(owner);
    } else if (node.type.endsWith('Method')) {
      owner = undefined;
    } else if (owner && isHookCall(node)) {
      owner[5] = 1;
    } else if (!NEVER_RENDERS.test(parent.type)) {
      const text = stringValue(node);
      if (SHORT_NAME.test(text)) tags.add(text);
    }
    for (const child of childrenOf(node)) pending.push({ node: child, parent: node, owner });
  }
  return {
    functions: functions
      .filter((entry) => entry[0] || entry[5])
      .sort((a, b) => a[1] - b[1] || a[2] - b[2]),
    tags: [...tags].sort(),
  };
}
