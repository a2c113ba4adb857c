import { parse, type ParserPlugin } from '@babel/parser';
import type { Node } from '@babel/types';
import { nameOf, type Ancestry } from './function-names';

/** A named function or class in an original source. Offsets count UTF-16 units. */
export interface Scope {
  /** As a stack frame shows it: `total`, `Cart.add`, `new Cart`. */
  name: string;
  /** As a component stack shows it: a class member goes by its class. */
  component: string;
  start: number;
  bodyStart: number;
  end: number;
  parent?: Scope;
}

const isNode = (value: unknown): value is Node => typeof (value as Node | null)?.type === 'string';

function parseProgram(code: string, path: string): Node | undefined {
  const dialects: ParserPlugin[][] = /\.[cm]?ts$/.test(path)
    ? [['typescript']]
    : [
        ['typescript', 'jsx'],
        ['flow', 'jsx'],
      ];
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

const DECLARATION = /^(?:VariableDeclarator|Export(?:Named|Default)Declaration)$/;

/** `memo(…)` and the like, with this node as their first argument. */
function wraps({ node: outer }: Ancestry, node: Node): boolean {
  return (
    outer.type === 'CallExpression' &&
    outer.arguments[0] === node &&
    outer.callee.type !== 'CallExpression'
  );
}

/**
 * Minifiers seldom map the start of a function, which then falls to its variable, its `export` or
 * a component's wrapper. So those count as inside it.
 */
function startOf(at: Ancestry, isComponent: boolean): number {
  const { node, parent } = at;
  if (parent && isComponent && wraps(parent, node)) return startOf(parent, isComponent);
  return (parent && DECLARATION.test(parent.node.type) ? parent.node.start : node.start) ?? 0;
}

/** The named scopes of a source in order of their start, or undefined if it does not parse. */
export function findScopes(code: string, path: string): Scope[] | undefined {
  const program = parseProgram(code, path);
  if (!program) return undefined;

  const scopes: Scope[] = [];
  // A list rather than recursion, since generated sources nest deeper than the call stack.
  const pending: { at: Ancestry; scope?: Scope }[] = [{ at: { node: program } }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { at } = next;
    let { scope } = next;
    const names = nameOf(at, { path, isTopLevel: !scope });
    if (names) {
      const { body, end } = at.node as { body?: Node; end: number };
      const start = startOf(at, !scope && /^[A-Z]/.test(names.name));
      scope = {
        name: names.name,
        component: names.component,
        start,
        bodyStart: body?.start ?? start,
        end,
        parent: scope,
      };
      scopes.push(scope);
    }
    for (const child of Object.values(at.node).flat()) {
      if (isNode(child)) pending.push({ at: { node: child, parent: at }, scope });
    }
  }
  return scopes.sort((a, b) => a.start - b.start || b.end - a.end);
}
