// React's private tree, as far as React 17 to 19 agree on it. Whoever reads it must bear other shapes.

export interface Fiber {
  tag: number;
  flags: number;
  type: unknown;
  /** The DOM node, the class instance, or the root. */
  stateNode: unknown;
  pendingProps: unknown;
  memoizedProps: unknown;
  memoizedState: unknown;
  dependencies: { firstContext: ContextRead | null } | null;
  /** From React 18: the children that the last commit removed. */
  deletions?: Fiber[] | null;
  return: Fiber | null;
  child: Fiber | null;
  sibling: Fiber | null;
  /** React keeps two copies of a fiber: the one on show, and the one that it renders into. */
  alternate: Fiber | null;
}

export interface ContextRead {
  context: { displayName?: string; _currentValue: unknown };
  /** From React 18. */
  memoizedValue?: unknown;
  next: ContextRead | null;
}

export const CLASS = 1;
export const PORTAL = 4;
export const HOST_ELEMENT = 5;
export const HOST_TEXT = 6;
export const PROVIDER = 10;
export const LAZY = 16;
export const OFFSCREEN = 22;
/** A function, a class, one that has not rendered yet, `forwardRef`, `memo`, and a class that failed to mount. */
export const COMPONENTS = [0, CLASS, 2, 11, 15, 17];

export function childrenOf(fiber: Fiber): Fiber[] {
  const children: Fiber[] = [];
  for (let child = fiber.child; child; child = child.sibling) children.push(child);
  return children;
}
