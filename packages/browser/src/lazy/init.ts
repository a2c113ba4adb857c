import { attempt, getHub, type Client, type Plugin } from '@firebreak/core';
import { claimErrors } from '../claim-errors';
import { isPageOrWorker } from '../environment';
import type { GlobalEvent } from '../global-errors';
import { GLOBAL_EVENTS, listen, listenToActivity } from '../listen';
import { stackDepth } from '../stack-depth';
import { createStandIn } from './stand-in';
import type { LazyOptions, StandIn } from './stand-in-types';

/** Only enough for a reduced report. The engine reads the event itself. */
function noteGlobalEvent(client: Client, event: GlobalEvent): void {
  const source = event.error ? 'onerror' : 'unhandledrejection';
  (client as StandIn).captureException(
    event.error ?? event.reason,
    { source, handled: false },
    event,
  );
}

function globalEvents(client: Client): () => void {
  return listen(GLOBAL_EVENTS, (event: GlobalEvent) => noteGlobalEvent(client, event));
}

/** The engine makes breadcrumbs of these. */
function activity(client: Client): () => void {
  return listenToActivity((client as StandIn).noteActivity);
}

function awaitEngine(client: Client): () => void {
  const { loadEngine, getOut } = client as StandIn;
  // A page's first idle callback costs as much as the rest of `init`, so it is asked for after the
  // app's first task. Safari has none.
  setTimeout(() => (globalThis.requestIdleCallback ?? setTimeout)(() => void loadEngine()));
  return listen(['visibilitychange'], getOut);
}

function start(client: StandIn, builtIn: Plugin[]): Client {
  [builtIn, client.options.plugins ?? []].flat().forEach(client.addPlugin);
  return client;
}

/** Starts the default client and its listeners. A second call replaces the first and loses nothing. */
export function init(options: LazyOptions): Client {
  const hub = getHub();
  const previous = hub.client as StandIn | undefined;
  const client = createStandIn(
    // On a server the default client would be shared by all requests, their users included.
    isPageOrWorker() ? { consent: previous?.options?.consent, ...options } : { enabled: false },
  );
  previous?.retire?.();
  client.replaces = previous ?? null;
  hub.client = start(client, [stackDepth, globalEvents, activity, awaitEngine]);
  for (const call of hub.queue.splice(0)) attempt(() => call(client));
  return client;
}

/**
 * An independent client, for libraries and micro-frontends. It captures what it is given, and the
 * uncaught errors of its `ownUrls`.
 */
export function createClient(options: LazyOptions): Client {
  return start(createStandIn({ ...options }), [claimErrors(noteGlobalEvent), awaitEngine]);
}
