// React 16 to 18 tell nobody but the console what a boundary catches. Their tree shows whether a
// call to the console is that one. These fields are private, but those versions no longer change.

export interface Boundary {
  componentDidCatch?: () => void;
  /** Firebreak's own boundaries have this. */
  reportsItself?: boolean;
  /** The guard around a fallback of ours has its boundary as a prop. */
  props?: { boundary?: Boundary };
}

export interface Fiber {
  tag: number;
  /** Called `effectTag` in React 16. */
  flags?: number;
  effectTag: number;
  stateNode: Boundary;
  /** A new object for each render. */
  updateQueue: { effects: unknown } | null;
  child: Fiber | null;
  sibling: Fiber | null;
  alternate: Fiber | null;
}

const CLASS_TAG = 1;
export const ROOT_TAG = 3;
const DID_CAPTURE = 64;
const DID_CAPTURE_IN_18 = 128;

interface Root {
  current: Fiber;
}

function* rootsIn(scope: Document | ShadowRoot): Generator<Root> {
  for (const node of [scope, ...scope.querySelectorAll('*')]) {
    const key = Object.keys(node).find((name) => name.startsWith('__reactContainer'));
    const fiber = key && (node as unknown as Record<string, { stateNode: Root } | null>)[key];
    if (fiber) yield fiber.stateNode;
    const { shadowRoot } = node as Element;
    if (shadowRoot) yield* rootsIn(shadowRoot);
  }
}

/** The boundaries and roots whose last render caught an error. React 19's are left out. */
export function catchingFibers(): Fiber[] {
  const found: Fiber[] = [];
  for (const root of rootsIn(document)) {
    if ('onCaughtError' in root) continue;
    // 18 logs while it runs a committed fiber's callbacks. 16 and 17 log before they commit.
    const is18 = 'onRecoverableError' in root;
    const pending = [root.current, is18 ? null : root.current.alternate];
    while (pending.length) {
      const fiber = pending.pop();
      if (!fiber) continue;
      pending.push(fiber.sibling, fiber.child);
      const { tag, flags = fiber.effectTag, updateQueue } = fiber;
      const didCapture = is18
        ? flags & DID_CAPTURE_IN_18 && !updateQueue?.effects
        : flags & DID_CAPTURE;
      if (didCapture && (tag === CLASS_TAG || tag === ROOT_TAG)) found.push(fiber);
    }
  }
  return found;
}
