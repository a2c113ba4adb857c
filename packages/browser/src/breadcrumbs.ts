import { attempt, type Client, type PluginHost } from '@firebreak/core';
import { selectorOf } from './click-target';
import { listen } from './listen';
import { isOwnRequest } from './own-requests';

export interface RequestWatcher extends PluginHost {
  /** Set by the `requests` plugin, which then records requests in place of resource timing. */
  noteRequests?: () => void;
}

/** Records clicks, navigation and the app's requests, without patching anything. */
export function breadcrumbs(client: Client): () => void {
  const host = client as RequestWatcher;
  let from = location.href;

  function noteRequests(entries: PerformanceEntryList): void {
    if (host.noteRequests) return host.noteRequests();
    for (const entry of entries as PerformanceResourceTiming[]) {
      const { name, initiatorType, responseStatus, startTime, duration } = entry;
      if (!/fetch|xml/.test(initiatorType) || isOwnRequest(client, name, startTime)) continue;
      const data = { url: name, status: responseStatus, durationMs: Math.round(duration) };
      client.addBreadcrumb({ category: 'http', data });
    }
  }

  // `pushState` fires nothing without the Navigation API, so this also runs before each click
  // and each error.
  function catchUp(): void {
    noteRequests(observer?.takeRecords() ?? []);
    const to = location.href;
    if (to !== from) client.addBreadcrumb({ category: 'navigation', data: { from, to } });
    from = to;
  }

  const observer = attempt(() => {
    const created = new PerformanceObserver((list) => noteRequests(list.getEntries()));
    created.observe({ type: 'resource' });
    return created;
  });
  host.beforeError(catchUp);
  const stops = [
    listen(
      ['currententrychange'],
      catchUp,
      (globalThis as { navigation?: EventTarget }).navigation,
    ),
    listen(['click', 'popstate'], (event) => {
      catchUp();
      if (event.type === 'click')
        client.addBreadcrumb({ category: 'click', message: selectorOf(event) });
    }),
  ];
  return () => {
    observer?.disconnect();
    for (const stop of stops) stop();
  };
}
