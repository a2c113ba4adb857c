import { traceIdIn, type Plugin, type PluginClient } from '@firebreak/core';
import type { RequestWatcher } from '../../breadcrumbs';
import { isOwnRequest } from '../../own-requests';
import type { StartRequest } from './start-request';
import { watchFetch } from './watch-fetch';
import { watchXhr } from './watch-xhr';

/** Wraps `fetch` and XHR, so that a request's breadcrumb has its method and precedes its error. */
export function requests(): Plugin {
  return (client) => {
    let isActive = true;
    let watcher: RequestWatcher | undefined;

    const start: StartRequest = (method, address, traceparent) => {
      const startTime = performance.now();
      const { href: url, protocol } = new URL(
        address,
        globalThis.document?.baseURI ?? globalThis.location?.href,
      );
      return (status, serverTiming) => {
        // A data URL is a body, and no request.
        if (!isActive || protocol === 'data:' || isOwnRequest(client, url, startTime)) return;
        const durationMs = Math.round(performance.now() - startTime);
        const traceId = traceIdIn(traceparent, serverTiming);
        const data = { method: method.toUpperCase(), url, status, durationMs, traceId };
        client.addBreadcrumb({ category: 'http', data });
      };
    };

    const stopFetch = watchFetch(start);
    const xhr = watchXhr(start);
    (client as PluginClient).withHost((host) => {
      watcher = host;
      if (isActive) watcher.noteRequests = xhr.noteAnswered;
    });

    return () => {
      isActive = false;
      if (watcher?.noteRequests === xhr.noteAnswered) watcher.noteRequests = undefined;
      stopFetch();
      xhr.stop();
    };
  };
}
