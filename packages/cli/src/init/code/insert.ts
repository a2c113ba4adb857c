import type { Function as FunctionNode, Node } from '@babel/types';
import { childrenOf } from '@firebreak/bundler';
import { marginOf, opensLine, textOf, Unsure, type Source } from './source';
import { restyle } from './style';

/** Past a comment that trails `position` on its line. Undefined if more code follows there. */
function endOfLine({ text }: Source, position: number): number | undefined {
  const rest = /[ \t]*(?:\/\*.*?\*\/[ \t]*)?(?:\/\/.*)?(?=\r?\n|$)/y;
  rest.lastIndex = position;
  return rest.test(text) ? rest.lastIndex : undefined;
}

/** In code without semicolons, one that guards the next line is parsed as the end of this statement. */
function endOfStatement(source: Source, statement: Node): number {
  if (!/\n\s*;$/.test(textOf(source, statement))) return statement.end!;
  const ends = childrenOf(statement).map((child) => endOfStatement(source, child));
  return Math.max(...ends);
}

/** Adds lines below a statement. Code that begins with a line break gets an empty line above it. */
export function insertAfter(source: Source, statement: Node, code: string): void {
  const end = endOfStatement(source, statement);
  const lineEnd = endOfLine(source, end);
  const styled = restyle(`\n${code}`, source.style, marginOf(source, statement));
  // Without a semicolon, what follows could be read as part of the new statement.
  const runsOn = lineEnd === undefined || /^\s*[([`+-]/.test(source.text.slice(lineEnd));
  source.edits.appendRight(lineEnd ?? end, runsOn ? styled.replace(/;?$/, ';') : styled);
}

export function appendToFile(source: Source, code: string): void {
  const gap = source.text.endsWith('\n') ? '\n' : '\n\n';
  source.edits.append(restyle(`${source.text.trim() && gap}${code}\n`, source.style));
}

function itemsOf(list: Node): (Node | null)[] {
  if ('elements' in list) return list.elements;
  if ('properties' in list) return list.properties;
  if (list.type === 'CallExpression') return list.arguments;
  throw new Unsure('it has no list where one was expected');
}

const GAP = String.raw`(?:\s|//.*|/\*[^]*?\*/)*`;

/** Where an item ends, with any parentheses around it, and where its trailing comma does. */
function endsOfLastItem({ text }: Source, item: Node, list: Node): [item: number, comma?: number] {
  const tail = text.slice(item.end!, list.end! - 1);
  const [all, parentheses, comma] = new RegExp(`^((?:${GAP}\\))*)(${GAP},)?`).exec(tail)!;
  return [item.end! + parentheses!.length, comma ? item.end! + all.length : undefined];
}

/** Adds to an array, an object or a call's arguments, on a line of its own if the last item has one. */
export function appendItem(source: Source, list: Node, code: string): void {
  const { edits, style } = source;
  const last = itemsOf(list).at(-1);
  if (last === null) throw new Unsure('a list ends in a hole');
  if (!last) {
    const item = restyle(code, style);
    const isBareObject = textOf(source, list) === '{}';
    const margin = marginOf(source, list);
    const isOpen = textOf(source, list).includes('\n') && list.type !== 'CallExpression';
    if (isOpen)
      edits.appendLeft(list.start! + 1, `${style.newline}${margin}${style.indent}${item},`);
    else edits.appendLeft(list.end! - 1, isBareObject ? ` ${item} ` : item);
    return;
  }
  const [end, commaEnd] = endsOfLastItem(source, last, list);
  const margin = marginOf(source, last);
  const item = restyle(code, style, margin);
  const lineEnd = opensLine(source, last) ? endOfLine(source, commaEnd ?? end) : undefined;
  if (lineEnd === undefined) {
    edits.appendLeft(end, `, ${item}`);
    return;
  }
  if (!commaEnd) edits.appendLeft(end, ',');
  edits.appendLeft(lineEnd, `${style.newline}${margin}${item}${commaEnd ? ',' : ''}`);
}

export function wrap({ edits }: Source, node: Node, before: string, after: string): void {
  edits.prependRight(node.start!, before).appendLeft(node.end!, after);
}

/** Sets a node's later lines in by one step, except where that would change a string. */
function indentLines(source: Source, node: Node): void {
  const strings = source.nodes.filter(({ type }) => /^(?:Template|String)Literal$/.test(type));
  for (const { index } of textOf(source, node).matchAll(/\n(?![\r\n])/g)) {
    const at = node.start! + index + 1;
    const isInString = strings.some(({ start, end }) => start! < at && at < end!);
    if (!isInString) source.edits.appendLeft(at, source.style.indent);
  }
}

/** Puts a JSX element around neighbouring nodes, on lines of its own if they have theirs. */
export function wrapInElement(source: Source, nodes: Node[], open: string, close: string): void {
  const span = { ...nodes[0]!, end: nodes.at(-1)!.end };
  if (!opensLine(source, span)) return wrap(source, span, open, close);
  const line = source.style.newline + marginOf(source, span);
  indentLines(source, span);
  wrap(source, span, open + line + source.style.indent, line + close);
}

/** Makes `code` a function's first statement. */
export function prependToBody(source: Source, owner: FunctionNode, code: string): void {
  const { body } = owner;
  const lineEnd = endOfLine(source, body.start! + 1);
  if (body.type !== 'BlockStatement' || body.directives.length > 0 || lineEnd === undefined) {
    throw new Unsure('its function has no plain body');
  }
  const margin =
    marginOf(source, body.body[0] ?? owner) + (body.body[0] ? '' : source.style.indent);
  source.edits.appendLeft(lineEnd, restyle(`\n${code}`, source.style, margin));
}
