import { attempt } from '@firebreak/core';

export const GLOBAL_EVENTS = ['error', 'unhandledrejection', 'rejectionhandled'];

/** Listens in the capture phase, so that nothing can stop the event first. Returns its undoing. */
export function listen<Kind extends Event>(
  types: string[],
  listener: (event: Kind) => void,
  target: EventTarget = globalThis,
): () => void {
  // A fault of ours must not surface as the page's error.
  const guarded = (event: Event): void => attempt(() => listener(event as Kind));
  // Optional, since Node has no global events and a page may have its own global `navigation`.
  for (const type of types) target.addEventListener?.(type, guarded, true);
  return () => types.forEach((type) => target.removeEventListener?.(type, guarded, true));
}

/** Calls `listener` at each navigation that fires an event, and at each click with its elements. */
export function listenToActivity(listener: (clicked?: EventTarget[]) => void): () => void {
  const { navigation } = globalThis as { navigation?: EventTarget };
  const stops = [
    listen(['click'], (event) => listener(event.composedPath())),
    listen(['popstate'], () => listener()),
    listen(['currententrychange'], () => listener(), navigation),
  ];
  return () => stops.forEach((stop) => stop());
}
