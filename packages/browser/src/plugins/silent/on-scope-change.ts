import { attempt, type PluginHost } from '@firebreak/core';
import { beforeCall } from '../before-call';

const SETTERS = ['setUser', 'setTags', 'setContext'] as const;
/** An app may set a context on every frame. */
const MIN_GAP_MS = 1000;

/** Calls `listener` once the user, tags or contexts have been set, at most once a second. */
export function onScopeChange(host: PluginHost, listener: () => void): () => void {
  let hasChanged = false;
  let gap: ReturnType<typeof setTimeout> | undefined;

  function tell(): void {
    gap = undefined;
    if (!hasChanged) return;
    hasChanged = false;
    gap = setTimeout(tell, MIN_GAP_MS);
    attempt(listener);
  }

  function noteChange(): void {
    if (!hasChanged && !gap) queueMicrotask(tell);
    hasChanged = true;
  }

  const restores = SETTERS.map((name) => beforeCall(host, name, noteChange));
  return () => {
    hasChanged = false;
    restores.forEach((restore) => restore());
  };
}
