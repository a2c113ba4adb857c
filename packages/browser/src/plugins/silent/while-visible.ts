import { listen } from '../../listen';

/** Runs `start` whenever the page comes on show, and what it returns when the page goes. */
export function whileVisible(start: () => () => void): () => void {
  let stop: (() => void) | undefined;

  function follow(isWanted: boolean): void {
    if (isWanted && !document.hidden) stop ??= start();
    else {
      stop?.();
      stop = undefined;
    }
  }

  const unlisten = listen(['visibilitychange', 'pagehide', 'pageshow'], ({ type }) =>
    follow(type !== 'pagehide'),
  );
  follow(true);
  return () => {
    unlisten();
    follow(false);
  };
}
