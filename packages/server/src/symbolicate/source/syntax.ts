import { parse, type ParserPlugin } from '@babel/parser';
import type { Node } from '@babel/types';

export interface Ancestry {
  node: Node;
  parent?: Ancestry;
}

/** Undefined if the code is not JavaScript, TypeScript or Flow. */
export function parseProgram(code: string, path: string): Node | undefined {
  const dialects: ParserPlugin[][] = /\.[cm]?ts$/.test(path)
    ? [['typescript']]
    : /\.tsx$/.test(path)
      ? [['typescript', 'jsx']]
      : // Babel is much quicker without types, and most libraries have none.
        [['jsx'], ['typescript', 'jsx'], ['flow', 'jsx']];
  for (const dialect of dialects) {
    try {
      return parse(code, {
        sourceType: 'unambiguous',
        errorRecovery: true,
        attachComment: false,
        plugins: [...dialect, 'decorators', 'decoratorAutoAccessors'],
      }).program;
    } catch {
      // Not this dialect, or not JavaScript at all.
    }
  }
  return undefined;
}

const isNode = (value: unknown): value is Node => typeof (value as Node | null)?.type === 'string';

/**
 * Visits every node. What `visit` returns is handed to the visits of the node's children. It keeps
 * a list rather than recursing, since generated sources nest deeper than the call stack.
 */
export function walk<State>(
  root: Node,
  state: State,
  visit: (at: Ancestry, state: State) => State,
): void {
  const pending: (Ancestry & { state: State })[] = [{ node: root, parent: undefined, state }];
  for (let at = pending.pop(); at; at = pending.pop()) {
    const inner = visit(at, at.state);
    for (const value of Object.values(at.node) as unknown[]) {
      if (typeof value !== 'object') continue;
      if (isNode(value)) pending.push({ node: value, parent: at, state: inner });
      else if (Array.isArray(value)) {
        for (const node of value)
          if (isNode(node)) pending.push({ node, parent: at, state: inner });
      }
    }
  }
}
