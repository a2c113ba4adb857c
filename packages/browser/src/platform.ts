import { attempt, type Platform } from '@firebreak/core';
import { isCrawlerVisit } from './crawler';
import { debugIdsOf } from './debug-ids';
import { isPage, isPageOrWorker } from './environment';
import { isNavigating } from './leaving';
import { listen } from './listen';
import { pageCategory } from './page-category';
import { pageTraceId } from './page-trace';

/** Leaves time to store an event within 500 ms on a page that is never idle. */
const IDLE_DEADLINE_MS = 250;
const TIMER_DELAY_MS = 50;
/** A callback that captures whenever it is called would otherwise never let the task end. */
const MAX_MICROTASK_TURNS = 20;

/** For a page, and with less to offer for a worker or Node. */
export function createPlatform(): Platform {
  let isGone = false;
  let isCrawler: boolean | undefined;
  let microtaskTurns = 0;
  // Chromium fails requests during the first `pagehide` listener, which may not be ours.
  const isPageGone = (): boolean => isGone || globalThis.event?.type === 'pagehide';
  const pageState: Platform['pageState'] = () => {
    if (isPageGone()) return 'gone';
    return globalThis.document?.visibilityState === 'hidden' ? 'hidden' : undefined;
  };

  return {
    pageState,
    // Node has a `localStorage` too, which warns when it is touched.
    storage: isPage() ? () => localStorage : undefined,
    isOffline: () => globalThis.navigator?.onLine === false,
    isLeaving: () => isNavigating() || isPageGone(),
    categorize(report, options) {
      isCrawler ??= isCrawlerVisit();
      return isCrawler ? 'bot' : pageCategory(report, options);
    },
    url: () => globalThis.location?.href,

    defer(work) {
      // A hidden page may never run another task.
      if (pageState() && microtaskTurns++ < MAX_MICROTASK_TURNS) {
        let isWanted = true;
        queueMicrotask(() => {
          if (isWanted) work();
        });
        return () => {
          isWanted = false;
        };
      }
      const later = (): void => {
        microtaskTurns = 0;
        work();
      };
      // Safari has neither, and some polyfills add only the first.
      if (typeof requestIdleCallback === 'function' && typeof cancelIdleCallback === 'function') {
        const handle = requestIdleCallback(later, { timeout: IDLE_DEADLINE_MS });
        return () => cancelIdleCallback(handle);
      }
      const timer = setTimeout(later, TIMER_DELAY_MS);
      return () => clearTimeout(timer);
    },

    channel: (name, onmessage) =>
      attempt(() =>
        isPage() ? Object.assign(new BroadcastChannel(name), { onmessage }) : undefined,
      ),

    watch(listener) {
      // Other runtimes have no page to hide, and Cloudflare Workers refuse the listener.
      if (!isPageOrWorker()) return;
      return listen(['visibilitychange', 'pagehide', 'pageshow', 'online'], ({ type }) => {
        if (type.startsWith('page')) isGone = type === 'pagehide';
        microtaskTurns = 0;
        listener();
      });
    },

    enrich(report) {
      report.debugIds = debugIdsOf(report);
      // A dead tab is reported by a later page, which has a trace of its own.
      if (report.category !== 'tab-crash') report.traceId ??= pageTraceId();
    },
  };
}
