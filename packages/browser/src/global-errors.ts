import type { Client, ListenerOptions } from '@firebreak/core';
import { listen } from './listen';

/**
 * React 16 to 18 in development run components inside a fake event, and put the real
 * `window.event` back while they do. Any other value there is a global of the page's own.
 */
function isEcho(event: Event): boolean {
  const current = globalThis.event;
  return current !== event && (current ? current instanceof Event : 'event' in globalThis);
}

/** Reports what nothing caught. Only listens, so the app's own handlers and the console still see it. */
export function globalErrors(client: Client): () => void {
  return listen(['error', 'unhandledrejection'], (event: ErrorEvent & PromiseRejectionEvent) => {
    const { type, message, filename, lineno, colno } = event;
    // An element's failure to load passes here too.
    if ((event.target as Node | null)?.nodeType) return;
    if (type !== 'error') {
      client.captureException(event.reason, { source: 'unhandledrejection', handled: false });
      return;
    }
    const options: ListenerOptions = {
      source: 'onerror',
      handled: false,
      origin: filename && `    at ${filename}:${lineno}:${colno}`,
      isEcho: isEcho(event),
    };
    client.captureException(event.error ?? message ?? event, options);
  });
}
