import { summarize } from '../thrown';

export type Loader<Module> = () => Promise<Module>;

/** The file that a chunk error names. Safari's errors name none. */
export function failedUrl(error: unknown): string | undefined {
  const named = /(?:imported module: |preload CSS for )(\S+)|(https?:\/\/[^\s)]+)|chunk (\/\S+)/;
  return named.exec(summarize(error))?.slice(1).find(Boolean);
}

/** Vite asks for each stylesheet once, so a second import would succeed and render unstyled. */
async function reloadStylesheet(error: unknown): Promise<void> {
  if (!summarize(error).includes('preload CSS')) return;
  const links = document.querySelectorAll<HTMLLinkElement>('link[rel=stylesheet]');
  const failed = [...links].find(({ href }) => href.endsWith(failedUrl(error)!));
  if (!failed) return;
  const link = failed.cloneNode() as HTMLLinkElement;
  const loaded = await new Promise((resolve) => {
    link.onload = () => resolve(true);
    link.onerror = () => resolve(false);
    failed.replaceWith(link);
  });
  if (!loaded) throw error;
}

/** Importing a URL ourselves skips the loader, which is right only if all it does is import. */
function onlyImports(load: Loader<unknown>): boolean {
  const source = String(load);
  return source.split('import(').length === 2 && !/\b(then|await|yield|default)\b/.test(source);
}

/** Loads a module that has failed before, getting around what bundlers and browsers remember. */
export async function importAgain<Module>(
  load: Loader<Module>,
  earlierErrors: Iterable<unknown>,
): Promise<Module> {
  await Promise.all([...earlierErrors].map(reloadStylesheet));
  try {
    return await load();
  } catch (error) {
    const address = summarize(error).includes('imported module') && failedUrl(error);
    if (!address || !onlyImports(load)) throw error;
    // Chromium remembers a failed import for the life of the page, but only under that URL.
    const url = new URL(address);
    url.searchParams.set('retry', String(Date.now()));
    try {
      return (await import(/* @vite-ignore */ /* webpackIgnore: true */ url.href)) as Module;
    } catch (retryError) {
      throw failedUrl(retryError) === url.href ? error : retryError;
    }
  }
}
