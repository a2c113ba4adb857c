import type { Node, Program } from '@babel/types';
import { childrenOf, parseSource } from '@firebreak/bundler';
import MagicString from 'magic-string';
import { detectStyle, type Style } from './style';

/** Why a file is left for the user to edit. */
export class Unsure extends Error {}

/** A user's file, parsed, and the edits that are being made to it. */
export interface Source {
  path: string;
  text: string;
  program: Program;
  /** Every node, in the order of the text. */
  nodes: Node[];
  parents: Map<Node, Node>;
  style: Style;
  edits: MagicString;
  /** By module, the names that the edits need, each with what this file will call it. */
  newImports: Map<string, Map<string, string>>;
}

function parseOrGiveUp(text: string, path: string): Program {
  try {
    const { program, errors } = parseSource(text, path);
    if (errors?.[0]) throw errors[0];
    return program;
  } catch (error) {
    throw new Unsure(`it could not be parsed: ${(error as Error).message}`);
  }
}

export function openSource(path: string, text: string, projectStyle: Style): Source {
  const program = parseOrGiveUp(text, path);
  const nodes: Node[] = [];
  const parents = new Map<Node, Node>();
  const pending: Node[] = [program];
  for (let node = pending.pop(); node; node = pending.pop()) {
    nodes.push(node);
    for (const child of childrenOf(node).reverse()) {
      parents.set(child, node);
      pending.push(child);
    }
  }
  const style = detectStyle(text, program, projectStyle);
  const edits = new MagicString(text);
  return { path, text, program, nodes, parents, style, edits, newImports: new Map() };
}

/** From the node's parent outwards. */
export function ancestorsOf({ parents }: Source, node: Node): Node[] {
  const ancestors: Node[] = [];
  for (let next = parents.get(node); next; next = parents.get(next)) ancestors.push(next);
  return ancestors;
}

export const textOf = ({ text }: Source, node: Node): string => text.slice(node.start!, node.end!);

const lineBefore = ({ text }: Source, position: number): string =>
  text.slice(text.lastIndexOf('\n', position - 1) + 1, position);

/** The white space that opens the node's first line. */
export const marginOf = (source: Source, node: Node): string =>
  /^[ \t]*/.exec(lineBefore(source, node.start!))![0];

export const opensLine = (source: Source, node: Node): boolean =>
  lineBefore(source, node.start!).trim() === '';
