import { attempt, type Client, type PluginHost } from '@firebreak/core';
import { listen } from './listen';
import { isOwnRequest } from './own-requests';

const SELECTOR_DEPTH = 3;
const SELECTOR_CLASSES = 2;

function describeElement(element: Element): string {
  // Not `element.id`: on a form, that is the control named "id" if there is one.
  const id = element.getAttribute('id');
  const classes = [...element.classList].slice(0, SELECTOR_CLASSES);
  return [element.localName + (id ? `#${id}` : ''), ...classes].join('.');
}

function selectorOf(event: Event): string {
  const elements = event.composedPath().filter((target) => target instanceof Element);
  return elements.slice(0, SELECTOR_DEPTH).reverse().map(describeElement).join(' > ');
}

/** Records clicks, navigation and the app's requests, without patching anything. */
export function breadcrumbs(client: Client): () => void {
  let from = location.href;

  function noteRequests(entries: PerformanceEntryList): void {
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
    const entries = observer?.takeRecords();
    if (entries?.length) noteRequests(entries);
    const to = location.href;
    if (to !== from) client.addBreadcrumb({ category: 'navigation', data: { from, to } });
    from = to;
  }

  const observer = attempt(() => {
    const created = new PerformanceObserver((list) => noteRequests(list.getEntries()));
    created.observe({ type: 'resource' });
    return created;
  });
  (client as PluginHost).beforeError(catchUp);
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
