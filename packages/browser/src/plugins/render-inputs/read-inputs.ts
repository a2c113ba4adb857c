import { CLASS, PROVIDER, type ContextRead, type Fiber } from '../fiber';

export type Inputs = Record<'props' | 'state' | 'context', Record<string, unknown>>;

interface Hook {
  memoizedState: unknown;
  /** Only `useState`, `useReducer`, `useSyncExternalStore` and hooks built on them have one. */
  queue: unknown;
  next: Hook | null;
}

/** A class's state, or else that of each hook that ran. Hooks have no names, so they are numbered. */
function stateOf({ tag, memoizedState }: Fiber): Inputs['state'] {
  if (tag === CLASS) return (memoizedState ?? {}) as Inputs['state'];
  const values: unknown[] = [];
  for (let hook = memoizedState as Hook | null; hook; hook = hook.next) {
    if (hook.queue) values.push(hook.memoizedState);
  }
  return Object.fromEntries(values.map((value, index) => [`#${index + 1}`, value]));
}

/** React 17 doesn't note what a component read, so its provider is asked. */
function providedValue(reader: Fiber, { context }: ContextRead, isPast: boolean): unknown {
  for (let fiber = reader.return; fiber; fiber = fiber.return) {
    if (fiber.tag === PROVIDER && (fiber.type as { _context: unknown })._context === context) {
      const provider = (isPast && fiber.alternate) || fiber;
      return (provider.memoizedProps as { value: unknown }).value;
    }
  }
  return context._currentValue;
}

function contextOf(fiber: Fiber, failed: Fiber): Inputs['context'] {
  const values: Inputs['context'] = {};
  const seen = new Set<unknown>();
  for (let read = fiber.dependencies?.firstContext; read; read = read.next) {
    if (seen.has(read.context)) continue;
    seen.add(read.context);
    const { displayName } = read.context;
    const name = displayName && !(displayName in values) ? displayName : `#${seen.size}`;
    values[name] =
      'memoizedValue' in read ? read.memoizedValue : providedValue(failed, read, fiber !== failed);
  }
  return values;
}

/** What the render that threw was given, as far as it got. */
export const inputsNow = (failed: Fiber): Inputs => ({
  props: failed.pendingProps as Inputs['props'],
  state: stateOf(failed),
  context: contextOf(failed, failed),
});

/** The same for the last good render, unless it failed on its first. */
export function inputsBefore(failed: Fiber): Inputs | undefined {
  const shown = failed.alternate;
  if (!shown?.memoizedProps) return;
  return {
    props: shown.memoizedProps as Inputs['props'],
    state: stateOf(shown),
    context: contextOf(shown, failed),
  };
}
