import type { Client, IntegrationOptions, PluginHost } from '@firebreak/core';
import { GLOBAL_EVENTS, listen } from './listen';

/**
 * React 16 to 18 in development run components inside a fake event, and put the real
 * `window.event` back while they do. Any other value there is a global of the page's own.
 */
function isEcho(event: Event): boolean {
  const current = globalThis.event;
  return current !== event && (current ? current instanceof Event : 'event' in globalThis);
}

export type GlobalEvent = ErrorEvent & PromiseRejectionEvent;

/** `known` is what was noted when the event fired, if that was earlier. */
export function reportGlobalEvent(
  host: PluginHost,
  event: GlobalEvent,
  known?: IntegrationOptions,
): void {
  const { type, message, filename, lineno, colno } = event;
  if (type === 'rejectionhandled') host.retractRejection(event.reason);
  else if (type !== 'error') {
    host.captureException(event.reason, { ...known, source: 'unhandledrejection', handled: false });
    // An element's failure to load passes here too.
  } else if (!(event.target as Node | null)?.nodeType) {
    const options: IntegrationOptions = {
      ...known,
      source: 'onerror',
      handled: false,
      origin: filename && `    at ${filename}:${lineno}:${colno}`,
      isEcho: !known && isEcho(event),
    };
    host.captureException(event.error ?? message ?? event, options);
  }
}

/** Reports what nothing caught. Only listens, so the app's own handlers and the console still see it. */
export function globalErrors(client: Client): () => void {
  return listen(GLOBAL_EVENTS, (event: GlobalEvent) =>
    reportGlobalEvent(client as PluginHost, event),
  );
}
