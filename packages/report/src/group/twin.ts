import type { ErrorReport } from '@firebreak/core';

/** A server error and what the browser made of it share a key, and have a side each. */
export interface Twin {
  key: string;
  side: 'server' | 'browser';
}

/** All that React Router tells a browser of a server error, in production. */
const ROUTER_PLACEHOLDER = 'Unexpected Server Error';

const MAX_KEY_LENGTH = 200;

/** `runtime` is the tag of set-ups that call `createClient` by hand. */
export const isFromServer = ({ tags }: Pick<ErrorReport, 'tags'>): boolean =>
  tags?.side === 'server' || tags?.runtime === 'server';

/** A short key that gives nothing of the text away to a reader (FNV-1a). */
export function twinKey(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (hash >>> 0).toString(36);
}

/** React Router sends no digest, so the page's path is all that the two sides have in common. */
function keyByPath(event: ErrorReport): string | undefined {
  const isRouters = isFromServer(event)
    ? event.tags?.framework === 'react-router'
    : event.exceptions[0]?.message === ROUTER_PLACEHOLDER;
  if (!isRouters || !event.url) return undefined;
  // Proxies rewrite the origin, and a data request has a query of its own.
  const path = event.url.replace(/^\w+:\/\/[^/?#]*/, '').split(/[?#]/, 1)[0] ?? '';
  return twinKey(path.endsWith('/') ? path : `${path}/`);
}

/** A key recurs whenever its error does, so twins are also near each other in time. */
export function twinOf(event: ErrorReport): Twin | undefined {
  const key = event.tags?.twin ?? event.exceptions[0]?.props?.digest ?? keyByPath(event);
  if (typeof key !== 'string' || !key) return undefined;
  // Receivers remember thousands of keys, and anyone can send one.
  return {
    key: key.length > MAX_KEY_LENGTH ? twinKey(key) : key,
    side: isFromServer(event) ? 'server' : 'browser',
  };
}
