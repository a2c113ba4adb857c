import { childrenOf, HOST_ELEMENT, HOST_TEXT, OFFSCREEN, PORTAL, type Fiber } from '../fiber';

/** A node that React believes to be in an element, and its text if it is a text node. */
export interface Child {
  node: ChildNode;
  text?: string;
}

export function fiberOf(node: Node): Fiber | undefined {
  const key = Object.keys(node).find((name) =>
    /^__react(Fiber|InternalInstance|Container)\$/.test(name),
  );
  return key ? (node as unknown as Record<string, Fiber>)[key] : undefined;
}

/** A node may point to either copy of its fiber. The one on show is reached from the root. */
function copyOnShow(fiber: Fiber): Fiber | undefined {
  if (!fiber.return) return (fiber.stateNode as { current?: Fiber } | null)?.current;
  const parent = copyOnShow(fiber.return);
  return parent && childrenOf(parent).find((child) => child === fiber || child === fiber.alternate);
}

function nodesUnder(parent: Fiber, isHidden: boolean): Child[] {
  return childrenOf(parent).flatMap((fiber) => {
    const node = fiber.stateNode as ChildNode;
    if (fiber.tag === HOST_ELEMENT) return { node };
    // Suspense hides a text node by emptying it.
    if (fiber.tag === HOST_TEXT)
      return { node, text: isHidden ? '' : (fiber.memoizedProps as string) };
    if (fiber.tag === PORTAL) return [];
    return nodesUnder(fiber, isHidden || (fiber.tag === OFFSCREEN && fiber.memoizedState !== null));
  });
}

/** Undefined where React keeps no list: it replaces a lone text or `dangerouslySetInnerHTML` whole. */
export function reactChildren(element: Node): Child[] | undefined {
  const known = fiberOf(element);
  const fiber = known && copyOnShow(known);
  if (!fiber) return;
  const props = (fiber.memoizedProps ?? {}) as Record<string, unknown>;
  if (props.dangerouslySetInnerHTML || /string|number|bigint/.test(typeof props.children)) return;
  return nodesUnder(fiber, false);
}
