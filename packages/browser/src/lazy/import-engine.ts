type EngineModule = typeof import('./engine');

/** The build keeps Vite from announcing these imports' failures: see scripts/build/browser.ts. */
export function importEngine(): Promise<EngineModule> {
  return import('./engine').catch((error: string) => {
    // Chromium remembers a failed import for the life of the page, but only under that URL.
    const url = `${/module: (.*)/.exec(error)![1]}?${Date.now()}`;
    return import(/* @vite-ignore */ /* webpackIgnore: true */ url) as Promise<EngineModule>;
  });
}
