type EngineModule = typeof import('./engine');

/** Chromium remembers a failed import for the life of the page, but only under that URL. */
const importAgain = (error: string): Promise<EngineModule> =>
  import(
    /* @vite-ignore */ /* webpackIgnore: true */ `${/module: (.*)/.exec(error)![1]}?${Date.now()}`
  ) as Promise<EngineModule>;

export const importEngine = (): Promise<EngineModule> => import('./engine').catch(importAgain);
