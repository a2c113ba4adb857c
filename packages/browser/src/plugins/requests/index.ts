import { traceIdIn, type Plugin, type PluginClient } from '@firebreak/core';
import { isOwnRequest } from '../../own-requests';
import type { RequestWatcher, WatchedHost } from '../../trail';
import { operationOf } from './operation';
import type { StartRequest } from './start-request';
import { watchFetch } from './watch-fetch';
import { watchXhr } from './watch-xhr';

const MAX_REMEMBERED_URLS = 500;

const withoutHash = (url: string): string => url.split('#')[0]!;

/** Wraps `fetch` and XHR, so that a request's breadcrumb has its method and precedes its error. */
export function requests(): Plugin {
  return (client) => {
    /** The oldest first. */
    const seenUrls = new Set<string>();
    let isActive = true;
    let watched: WatchedHost | undefined;

    function remember(url: string): void {
      seenUrls.delete(url);
      seenUrls.add(url);
      const [oldest] = seenUrls;
      if (seenUrls.size > MAX_REMEMBERED_URLS) seenUrls.delete(oldest!);
    }

    const start: StartRequest = ({ method, url: address, traceparent, body }) => {
      const startTime = performance.now();
      const parsed = new URL(address, globalThis.document?.baseURI ?? globalThis.location?.href);
      const url = parsed.href;
      // A data URL is a body, and no request.
      if (!isActive || parsed.protocol === 'data:') return () => {};
      const operation = operationOf(parsed, body);
      remember(withoutHash(url));
      return (status, serverTiming) => {
        if (!isActive || isOwnRequest(client, url, startTime)) return;
        const durationMs = Math.round(performance.now() - startTime);
        const traceId = traceIdIn(traceparent, serverTiming);
        const data = { method: method.toUpperCase(), url, status, durationMs, traceId, operation };
        client.addBreadcrumb({ category: 'http', data });
      };
    };

    const stopFetch = watchFetch(start);
    const xhr = watchXhr(start);
    const watcher: RequestWatcher = {
      catchUp: xhr.noteAnswered,
      hasSeen: (url) => seenUrls.has(withoutHash(url)),
    };
    (client as PluginClient).withHost((host) => {
      watched = host;
      if (isActive) watched.requestWatcher = watcher;
    });

    return () => {
      isActive = false;
      if (watched?.requestWatcher === watcher) watched.requestWatcher = undefined;
      stopFetch?.();
      xhr.stop();
    };
  };
}
