import { attempt, type Client } from '@firebreak/core';
import { selectorOf } from './click-target';
import { listen } from './listen';
import { requestCrumb, type WatchedHost } from './request-crumb';

/** Records clicks, navigation and the app's requests, without patching anything. */
export function breadcrumbs(client: Client): () => void {
  const host = client as WatchedHost;
  let from = location.href;

  function noteRequests(entries: PerformanceEntryList): void {
    for (const entry of entries) {
      const crumb = requestCrumb(host, entry);
      if (crumb) client.addBreadcrumb(crumb);
    }
  }

  // `pushState` fires nothing without the Navigation API, so this also runs before each click
  // and each error.
  function catchUp(): void {
    host.requestWatcher?.catchUp();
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
