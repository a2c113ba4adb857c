import { attempt } from '@firebreak/core';
import type { ReactNode } from 'react';

/** The fields of React's tree that are read here. They are the same from React 16.6 to 19. */
interface Fiber {
  tag: number;
  type: unknown;
  stateNode: { current?: Fiber } | null;
  memoizedState: unknown;
  return: Fiber | null;
  child: Fiber | null;
  sibling: Fiber | null;
}

/** Marks a loading state that doesn't use Suspense. */
export const Loading = (props: { children?: ReactNode }): ReactNode => props.children ?? null;

/**
 * Whether a Suspense inside or around the boundary is showing its fallback. React has no public
 * way to ask, so this reads its tree; if that ever changes shape, the answer is "no", as it is
 * under Preact.
 */
export function isWaiting(boundary: object): boolean | undefined {
  const suspenseTag = 13;
  const offscreenTag = 22;

  function search(fiber?: Fiber | null, inBoundary?: boolean, inWait?: unknown): true | undefined {
    for (; fiber; fiber = fiber.sibling) {
      const inside = inBoundary || fiber.stateNode === boundary;
      // These two have a state only while they keep their children from view.
      const hidingTag = fiber.memoizedState && fiber.tag;
      const waiting = inWait || fiber.type === Loading || hidingTag === suspenseTag;
      // What loads in a hidden Activity keeps nobody waiting.
      const matters = waiting || hidingTag !== offscreenTag;
      if ((inside && waiting) || (matters && search(fiber.child, inside, waiting))) return true;
    }
  }

  return attempt(() => {
    const instance = boundary as { _reactInternals?: Fiber; _reactInternalFiber: Fiber };
    // An instance may point at the outdated copy of its fiber; only the root knows the current tree.
    let root = instance._reactInternals ?? instance._reactInternalFiber;
    while (root.return) root = root.return;
    return search(root.stateNode!.current);
  });
}
