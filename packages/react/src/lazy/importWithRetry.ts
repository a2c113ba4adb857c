import { categorizeLoadFailure } from '@firebreak/core';
import { summarize } from '../thrown';
import type { LazyWithRetryOptions } from './lazyWithRetry';
import { importAgain, type Loader } from './reimport';
import { reloadIfStale } from './reload';
import { confirmReload, reportFailedReload } from './reload-record';
import { comesOnShow } from './shown';

const RETRY_DELAY_MS = 250;

/** A function for a route's `lazy`. Awaiting it calls it, for a `lazy` that does more than import. */
export type RetryingImport<Module> = Loader<Module> & PromiseLike<Module>;

const isChunkFailure = (error: unknown): boolean =>
  typeof document !== 'undefined' && categorizeLoadFailure(summarize(error)) === 'chunk-load';

async function reloadOnceShown(error: unknown, load: Loader<unknown>): Promise<void> {
  if (!(await comesOnShow(error))) return;
  const { href } = location;
  if (!navigator.onLine) {
    await new Promise((resolve) => addEventListener('online', resolve, { once: true }));
  }
  if (location.href === href) await reloadIfStale({ error, isRetry: true, load });
}

/** For a router's `lazy`: imports again after a failure, and reloads for a chunk lost to a deploy. */
export function importWithRetry<Module>(
  load: Loader<Module>,
  { reload = true }: LazyWithRetryOptions = {},
): RetryingImport<Module> {
  // By message. A router may load twice for one navigation, and that is still one failure.
  const earlierErrors = new Map<string, unknown>();
  let reloading: Promise<unknown> | undefined;

  async function loadOnce(): Promise<Module> {
    try {
      return await (earlierErrors.size ? importAgain(load, earlierErrors.values()) : load());
    } catch (error) {
      if (!isChunkFailure(error)) throw error;
      if (!earlierErrors.has(summarize(error))) earlierErrors.set(summarize(error), error);
      throw earlierErrors.get(summarize(error));
    }
  }

  function startReload(error: unknown): void {
    // If this fails, the route's error page is showing.
    const end = (): unknown => (reloading = undefined);
    reloading ??= reloadOnceShown(error, load).then(end, end);
  }

  async function loadRoute(): Promise<Module> {
    try {
      // React Router 7 remembers a rejection for the life of the page, so the retry comes first.
      const module = await loadOnce().catch(async (error: unknown) => {
        if (!isChunkFailure(error)) throw error;
        await new Promise((resolve) => setTimeout(resolve, RETRY_DELAY_MS));
        return loadOnce();
      });
      if (typeof document !== 'undefined') confirmReload();
      return module;
    } catch (error) {
      if (isChunkFailure(error)) {
        reportFailedReload();
        if (reload) startReload(error);
      }
      throw error;
    }
  }

  const then: PromiseLike<Module>['then'] = (onLoaded, onFailed) =>
    loadRoute().then(onLoaded, onFailed);
  return Object.assign(loadRoute, { then });
}
