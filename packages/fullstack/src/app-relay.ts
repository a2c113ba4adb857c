import type { Transport } from '@firebreak/core';
import { createPrinter } from '@firebreak/receiver';
import { createHandler, type Destination, type Handler } from '@firebreak/server';
import { destinationsOf } from './destinations';
import { readVariable, type HandlersOptions } from './options';

const PRINTER = Symbol.for('firebreak.printer');
const NO_DESTINATION =
  '[firebreak] Reports go only to this log. To send them on, set FIREBREAK_SENTRY, FIREBREAK_OTLP or FIREBREAK_FORWARD.';

/** A relay inside the app's server. */
export interface AppRelay {
  /** Takes the browser's batches. */
  handle: Handler;
  /** Takes the server's own, with no trip over the network. */
  transport: Transport;
}

/** A framework may bundle this file several times, and twins have to meet in one printer. */
function sharedPrinter(): Destination {
  const shared = globalThis as { [PRINTER]?: Destination };
  if (!shared[PRINTER]) console.warn(NO_DESTINATION);
  return (shared[PRINTER] ??= createPrinter(console.error).take);
}

/** `replacement` answers in place of the relay, for a dev server that has its own. */
export function createAppRelay(options: HandlersOptions, replacement?: Handler): AppRelay {
  const { authorize, maps = readVariable('MAPS') } = options;
  const ownRequests = new WeakSet<Request>();

  function createRelay(): Handler {
    const destinations = destinationsOf(options);
    return createHandler({
      ...options,
      maps,
      forward: destinations.length > 0 ? destinations : sharedPrinter(),
      authorize: authorize && ((request) => ownRequests.has(request) || authorize(request)),
    });
  }

  /** Throwing would be one more error to report. A 503 leaves the reports with their senders. */
  function start(): Handler {
    try {
      return createRelay();
    } catch (error) {
      console.error(`[firebreak] No report can be taken: ${(error as Error).message}`);
      return () => Promise.resolve(new Response(null, { status: 503 }));
    }
  }

  let relay = replacement;
  // A build imports every route, without the environment that they will run in.
  const handle: Handler = (request) => (relay ??= start())(request);

  return {
    handle,
    transport(batch) {
      const body = JSON.stringify(batch);
      const request = new Request('http://localhost/', { method: 'POST', body });
      ownRequests.add(request);
      return handle(request);
    },
  };
}
