import type { Node } from '@babel/types';
import { nameOf } from './function-names';
import { parseProgram, walk, type Ancestry } from './syntax';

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
  walk<Scope | undefined>(program, undefined, (at, parent) => {
    const names = nameOf(at, { path, isTopLevel: !parent });
    if (!names) return parent;
    const { body, end } = at.node as { body?: Node; end: number };
    const start = startOf(at, !parent && /^[A-Z]/.test(names.name));
    const scope = { ...names, start, bodyStart: body?.start ?? start, end, parent };
    scopes.push(scope);
    return scope;
  });
  return scopes.sort((a, b) => a.start - b.start || b.end - a.end);
}
