import { attempt } from '@firebreak/core';
import { listen } from '../../listen';

/**
 * Calls `step(true)` as the page comes on show and at intervals from then, and `step(false)` when
 * it is hidden or left, or the polling is ended by the function that this returns.
 */
export function pollWhileVisible(everyMs: number, step: (isVisible: boolean) => void): () => void {
  let timer: ReturnType<typeof setInterval> | undefined;

  function follow(isVisible: boolean): void {
    const run = (): void => attempt(() => step(isVisible));
    clearInterval(timer);
    if (isVisible) timer = setInterval(run, everyMs);
    run();
  }

  follow(!document.hidden);
  const unlisten = listen(['visibilitychange', 'pagehide'], ({ type }) =>
    follow(type !== 'pagehide' && !document.hidden),
  );
  return () => {
    unlisten();
    follow(false);
  };
}
