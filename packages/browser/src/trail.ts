import type { PluginHost } from '@firebreak/core';
import { selectorOf } from './click-target';
import { isOwnRequest } from './own-requests';

/** What the `requests` plugin records itself, sooner and in more detail than resource timing. */
export interface RequestWatcher {
  catchUp: () => void;
  /** False for a request that got past it: `fetch` is read-only, or a client kept the original. */
  hasSeen: (url: string) => boolean;
}

export interface WatchedHost extends PluginHost {
  requestWatcher?: RequestWatcher;
}

/** Words the built-in breadcrumbs. */
export interface Trail {
  addClick: (path: EventTarget[], timestamp?: number) => void;
  /** Unless the URL is the same as before. */
  addNavigation: (to: string, timestamp?: number) => void;
  /** Unless the entry is no request of the app's, or has its breadcrumb already. */
  addRequest: (entry: PerformanceEntry) => void;
}

/** In epoch milliseconds. Not by `timeOrigin`, which falls behind when the device sleeps. */
export const endOf = ({ startTime, duration }: PerformanceEntry): number =>
  Math.floor(Date.now() - performance.now() + startTime + duration);

export function createTrail(host: WatchedHost, from: string): Trail {
  return {
    addClick: (path, timestamp = Date.now()) =>
      host.addBreadcrumb({ timestamp, category: 'click', message: selectorOf(path) }),

    addNavigation(to, timestamp = Date.now()) {
      if (to !== from)
        host.addBreadcrumb({ timestamp, category: 'navigation', data: { from, to } });
      from = to;
    },

    addRequest(entry) {
      const {
        name: url,
        initiatorType,
        responseStatus,
        startTime,
        duration,
      } = entry as PerformanceResourceTiming;
      if (!/fetch|xml/.test(initiatorType) || host.requestWatcher?.hasSeen(url)) return;
      if (isOwnRequest(host, url, startTime)) return;
      const data = { url, status: responseStatus, durationMs: Math.round(duration) };
      host.addBreadcrumb({ timestamp: endOf(entry), category: 'http', data });
    },
  };
}
