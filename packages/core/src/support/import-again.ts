/** Chromium remembers a failed import for the life of the page, but only under that URL. */
export function importAgain<Module>(failure: unknown): Promise<Module> {
  const url = /module: (.*)/.exec(String(failure))?.[1];
  if (!url) throw failure;
  const freshUrl = `${url}?${Date.now()}`;
  return import(/* @vite-ignore */ /* webpackIgnore: true */ freshUrl) as Promise<Module>;
}
