import type { Node } from '@babel/types';
import { nameOf } from '../function-names';
import { parseProgram, walk, type Ancestry } from '../syntax';
import { callPosition, parameterSites, sitesOf } from './node-sites';
import { spanOf, type FunctionSites, type SourceSites } from './sites';
import { noteVariables } from './variables';

const DECLARATION = /^(?:VariableDeclarator|Export(?:Named|Default)Declaration)$/;

/** The children of a node at whose start Firefox notes the position, in whatever form a minifier leaves them. */
function markedIn(node: Node): (Node | null)[] {
  switch (node.type) {
    case 'CallExpression':
    case 'NewExpression':
      return node.arguments;
    case 'ArrayExpression':
      return node.elements;
    case 'TemplateLiteral':
      return node.expressions;
    case 'BinaryExpression':
      return [node.right];
    case 'ReturnStatement':
      return [node];
    case 'JSXElement':
    case 'JSXFragment': {
      // Several children become an array. One alone is a property, which Firefox takes no note of.
      const children = node.children.filter((it) => it.type !== 'JSXText' || it.value.trim());
      return children.length < 2
        ? []
        : children.map((it) => ('expression' in it ? it.expression : it));
    }
    case 'Program':
    case 'BlockStatement':
      // After an `if`, a statement may become the right side of `&&`.
      return node.body.filter(
        (it, at) => it.type === 'ExpressionStatement' && node.body[at - 1]?.type === it.type,
      );
    default:
      return [];
  }
}

/** Firefox takes no note at a literal, which a minifier also makes of a constant or an enum. */
const mayBeConstant = ({ type, start }: Node, code: string): boolean =>
  /^(?:Identifier|UnaryExpression|JSXText)$|Literal$/.test(type) || /[A-Z]/.test(code[start!]!);

function noteCall(
  { node }: Ancestry,
  code: string,
  { ownErrors, callArguments }: SourceSites,
): void {
  if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return;
  const head = { start: node.start!, end: node.callee.end! };
  const position = callPosition(node);
  const given = { start: head.end, end: node.end! };
  callArguments.set(position, given);
  if (node.type === 'NewExpression') callArguments.set(head.start, given);
  if (/^[A-Z]\w*Error$/.test(code.slice(position, Math.min(head.end, position + 50))))
    ownErrors.push(head);
}

/** Every place in a source that can fail for a wrong value. Undefined if it does not parse. */
export function findSites(code: string, path: string): SourceSites | undefined {
  const program = parseProgram(code, path);
  if (!program) return undefined;
  const module: FunctionSites = { start: 0, end: code.length, sites: [] };
  const found: SourceSites = {
    functions: [module],
    ownErrors: [],
    marks: new Set(),
    callArguments: new Map(),
    aliases: new Map(),
    lexicals: new Map(),
  };
  walk(program, module, (at, outer) => {
    const { node, parent } = at;
    outer.sites.push(...sitesOf(at, code));
    for (const marked of markedIn(node))
      if (marked && !mayBeConstant(marked, code)) found.marks.add(marked.start!);
    // Only a variable that the minifier kept has a segment at its name.
    if (node.type === 'VariableDeclarator') found.marks.add(node.id.start!);
    noteCall(at, code, found);
    noteVariables(at, code, found);
    if (!('params' in node && 'body' in node)) return outer;

    const { start } = spanOf(parent && DECLARATION.test(parent.node.type) ? parent.node : node);
    const name = nameOf(at, { path, isTopLevel: outer === module })?.name;
    const inner = { start, end: node.end!, sites: parameterSites(node.params, name, start) };
    found.functions.push(inner);
    return inner;
  });
  return found;
}
