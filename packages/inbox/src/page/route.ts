import { useSyncExternalStore } from 'react';

/** All of the page's state is in the address, so any view can be shared as a link. */
export interface Route {
  path: string;
  params: Record<string, string | undefined>;
}

export function toHref(path: string, params: Route['params'] = {}): string {
  const query = toQuery(params);
  // With the page's own address, which a base element would otherwise replace.
  return `${location.href.split('#', 1)[0]}#${path}${query}`;
}

export function toQuery(params: Route['params']): string {
  const given = Object.entries(params).filter((entry): entry is [string, string] => !!entry[1]);
  return given.length > 0 ? `?${new URLSearchParams(given)}` : '';
}

function parseRoute(hash: string): Route {
  const [, path, query] = /^#?([^?]*)(.*)$/s.exec(hash)!;
  return { path: path || '/', params: Object.fromEntries(new URLSearchParams(query)) };
}

/** Changes the parameters of the page at `path` without adding to the history. */
export function replaceRoute(path: string, params: Route['params']): void {
  // A page is still mounted for a moment after a link has led away from it.
  if (parseRoute(location.hash).path !== path) return;
  history.replaceState(null, '', toHref(path, params));
  // At once, since a text field that waits for its value loses the caret's place.
  dispatchEvent(new HashChangeEvent('hashchange'));
}

/** The list as it was last shown, so that going back to it keeps its filters. */
export const lastList = { href: toHref('/') };

function subscribe(onChange: () => void): () => void {
  addEventListener('hashchange', onChange);
  return () => removeEventListener('hashchange', onChange);
}

export function useRoute(): Route {
  return parseRoute(useSyncExternalStore(subscribe, () => location.hash));
}
