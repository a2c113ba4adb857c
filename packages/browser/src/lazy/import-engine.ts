import { importAgain } from '@firebreak/core';

type EngineModule = typeof import('./engine');

/** The build keeps Vite from announcing this import's failure: see scripts/build/browser.ts. */
export function importEngine(): Promise<EngineModule> {
  return import('./engine').catch(importAgain<EngineModule>);
}
