import { childrenOf, COMPONENTS, LAZY, type Fiber } from '../fiber';

/** React sets this flag on a fiber that throws, and on each one from there up to the boundary. */
const INCOMPLETE = 32768;
const INCOMPLETE_IN_17 = 2048;

export interface Boundary {
  _reactInternals: Fiber;
  /** Firebreak's own boundaries have this. */
  reportsItself?: boolean;
}

/** The callbacks that a boundary's commit will run: one for each error that it has caught. */
interface Updates {
  updateQueue: { callbacks?: unknown[] | null; effects?: unknown[] | null } | null;
}

/** For each failure under `fiber`, the nearest component: a bad element type fails in its parent tag. */
function failuresUnder(fiber: Fiber, flag: number, nearest?: Fiber): (Fiber | undefined)[] {
  const component = COMPONENTS.includes(fiber.tag) ? fiber : nearest;
  const failed = childrenOf(fiber).filter(({ flags }) => flags & flag);
  if (failed.length) return failed.flatMap((child) => failuresUnder(child, flag, component));
  // A chunk that did not load has nothing to do with its parent's inputs.
  return [fiber.tag === LAZY ? undefined : component];
}

/**
 * The component behind each error that `boundary` has just caught, in order. None if that is not
 * certain, as for an error from an effect.
 */
export function failedComponents({
  _reactInternals,
  reportsItself,
}: Boundary): (Fiber | undefined)[] {
  const flag = 'subtreeFlags' in _reactInternals ? INCOMPLETE : INCOMPLETE_IN_17;
  for (const fiber of [_reactInternals, _reactInternals.alternate]) {
    if (!fiber) continue;
    // Our boundary asks while it renders. Of another's we hear after the commit, when the failed
    // render lives on only as the other copy of what was removed.
    const attempted = reportsItself
      ? childrenOf(fiber)
      : (fiber.deletions ?? []).map(({ alternate }) => alternate);
    const failures = attempted.flatMap((child) =>
      child && child.flags & flag ? failuresUnder(child, flag) : [],
    );
    if (!failures.length) continue;
    // A sibling that suspended has the flag too.
    const { updateQueue } = fiber as Fiber & Updates;
    const errors = reportsItself ? (updateQueue?.callbacks ?? updateQueue?.effects)?.length : 1;
    return failures.length === errors ? failures : [];
  }
  return [];
}
