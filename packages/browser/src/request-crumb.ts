import type { BreadcrumbInput, Client, PluginHost } from '@firebreak/core';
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

/** The breadcrumb of a request of the app's, unless it has one already. */
export function requestCrumb(client: Client, entry: PerformanceEntry): BreadcrumbInput | undefined {
  const { name, initiatorType, responseStatus, startTime, duration } =
    entry as PerformanceResourceTiming;
  if (!/fetch|xml/.test(initiatorType) || isOwnRequest(client, name, startTime)) return undefined;
  if ((client as WatchedHost).requestWatcher?.hasSeen(name)) return undefined;
  const ageMs = performance.now() - (startTime + duration);
  return {
    category: 'http',
    timestamp: Math.round(Date.now() - ageMs),
    data: { url: name, status: responseStatus, durationMs: Math.round(duration) },
  };
}
