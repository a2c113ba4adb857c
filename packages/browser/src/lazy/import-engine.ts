import { listen } from '../listen';

type EngineModule = typeof import('./engine');

const importChunk = (): Promise<EngineModule> => import('./engine');

/** Chromium remembers a failed import for the life of the page, but only under that URL. */
const importAgain = (error: string): Promise<EngineModule> =>
  import(
    /* @vite-ignore */ /* webpackIgnore: true */ `${/module: (.*)/.exec(error)![1]}?${Date.now()}`
  ) as Promise<EngineModule>;

/** Many apps reload on this event, which a blocked engine would turn into a loop. */
function hideOwnFailure(event: Event & { payload: string }): void {
  // Safari names no file.
  const file = /[^/]+\.(js|css)/.exec(event.payload)?.[0] ?? '';
  if (String(importChunk).includes(file)) event.stopImmediatePropagation();
}

export const importEngine = (): Promise<EngineModule> =>
  importChunk()
    .catch(importAgain)
    .finally(listen(['vite:preloadError'], hideOwnFailure));
