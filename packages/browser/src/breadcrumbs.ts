import { attempt, type Client, type Plugin } from '@firebreak/core';
import { listen } from './listen';

const SELECTOR_DEPTH = 3;

function describeElement({ localName, id, classList }: Element): string {
  // A form's `id` is its control of that name, if it has one.
  const idPart = id && typeof id === 'string' ? `#${id}` : '';
  return [localName + idPart, ...classList].slice(0, 3).join('.');
}

function selectorOf(event: Event): string {
  const elements = event.composedPath().filter((target) => target instanceof Element);
  return elements.slice(0, SELECTOR_DEPTH).reverse().map(describeElement).join(' > ');
}

/** Records clicks, navigation and requests other than those to `destination`, without patching anything. */
export function breadcrumbs(destination: string | undefined): Plugin {
  return (client: Client) => {
    let url = location.href;

    function noteNavigation(): void {
      const to = location.href;
      if (to !== url) client.addBreadcrumb({ category: 'navigation', data: { from: url, to } });
      url = to;
    }

    function noteRequests(entries: PerformanceEntryList): void {
      const ownUrl = destination && attempt(() => new URL(destination, url).href.split(/[?#]/)[0]);
      for (const entry of entries as PerformanceResourceTiming[]) {
        const { name, initiatorType, responseStatus, duration } = entry;
        if (!/fetch|xml/.test(initiatorType) || name.split(/[?#]/)[0] === ownUrl) continue;
        const data = { url: name, status: responseStatus, durationMs: Math.round(duration) };
        client.addBreadcrumb({ category: 'http', data });
      }
    }

    // `pushState` fires nothing without the Navigation API, so the URL is also compared before
    // each crumb and each error.
    function catchUp(): void {
      noteNavigation();
      noteRequests(observer?.takeRecords() ?? []);
    }

    const observer = attempt(() => {
      const created = new PerformanceObserver((list) => noteRequests(list.getEntries()));
      created.observe({ type: 'resource' });
      return created;
    });
    const navigation = (globalThis as { navigation?: EventTarget }).navigation;
    const stops = [
      client.onError(catchUp),
      listen(['currententrychange'], catchUp, navigation),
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
  };
}
