import { getHub, type Client, type IntegrationOptions, type PluginHost } from '@firebreak/core';
import { isPage } from './environment';
import { GLOBAL_EVENTS, listen } from './listen';
import { awaitWorkersWord, tellPage } from './worker-errors';

export type GlobalEvent = ErrorEvent & PromiseRejectionEvent;

/**
 * React 16 to 18 in development run components inside a fake event, and put the real
 * `window.event` back while they do. Any other value there is a global of the page's own.
 */
function isReactsEcho(event: Event): boolean {
  const current = globalThis.event;
  return current !== event && (current ? current instanceof Event : 'event' in globalThis);
}

function reportError(host: PluginHost, event: GlobalEvent, known?: IntegrationOptions): void {
  const { message, filename, lineno, colno } = event;
  const origin = filename && `    at ${filename}:${lineno}:${colno}`;
  // The browser's own notices, such as ResizeObserver's, have no error object either, but no line.
  const mayBeWorkers = !event.error && !!origin && lineno > 0;
  const options: IntegrationOptions = {
    ...known,
    source: 'onerror',
    handled: false,
    origin,
    isEcho: !known && isReactsEcho(event),
    mayBeWorkers,
  };
  host.captureException(event.error ?? message ?? event, options);
  if (mayBeWorkers) awaitWorkersWord(host);
  else if (origin && !isPage()) tellPage(host, origin);
}

/** `known` is what was noted when the event fired, if that was earlier. */
export function reportGlobalEvent(
  host: PluginHost,
  event: GlobalEvent,
  known?: IntegrationOptions,
): void {
  const { type, target } = event;
  if (type === 'rejectionhandled') host.retractRejection(event.reason);
  else if (type !== 'error') {
    host.captureException(event.reason, { ...known, source: 'unhandledrejection', handled: false });
    // An element's failure to load passes here too.
  } else if (!(target as Node | null)?.nodeType) reportError(host, event, known);
}

/** Whether an independent client takes this event, by its `ownUrls`. */
export const isClaimed = (event: GlobalEvent): boolean =>
  !!getHub().claims?.some(({ covers }) => covers(event));

/** Reports what nothing caught. Only listens, so the app's own handlers and the console still see it. */
export function globalErrors(client: Client): () => void {
  return listen(GLOBAL_EVENTS, (event: GlobalEvent) => {
    if (!isClaimed(event)) reportGlobalEvent(client as PluginHost, event);
  });
}
