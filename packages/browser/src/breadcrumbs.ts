import { attempt, type Client } from '@firebreak/core';
import { listenToActivity } from './listen';
import { createTrail, type WatchedHost } from './trail';

/** Records clicks, navigation and the app's requests, without patching anything. */
export function breadcrumbs(client: Client): () => void {
  const host = client as WatchedHost;
  const trail = createTrail(host, location.href);

  // `pushState` fires nothing without the Navigation API, so this also runs before each click
  // and each error.
  function catchUp(): void {
    host.requestWatcher?.catchUp();
    observer?.takeRecords().forEach(trail.addRequest);
    trail.addNavigation(location.href);
  }

  const observer = attempt(() => {
    const created = new PerformanceObserver((list) => list.getEntries().forEach(trail.addRequest));
    created.observe({ type: 'resource' });
    return created;
  });
  host.beforeError(catchUp);
  const stop = listenToActivity((clicked) => {
    catchUp();
    if (clicked) trail.addClick(clicked);
  });
  return () => {
    observer?.disconnect();
    stop();
  };
}
