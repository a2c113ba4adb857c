import { createClient } from '@firebreak/browser';
import type { CaptureOptions, Client, IntegrationOptions, Transport } from '@firebreak/core';
import { debugIdsOf } from './debug-ids';
import { readVariable, type ReporterOptions } from './options';

/** The longest that a failed request waits for its report. */
const FLUSH_TIMEOUT_MS = 2000;
const TRACEPARENT = /^[\da-f]{2}-(?!0{32})([\da-f]{32})-/;

/** All that a report takes from a request: no body, cookie or other header. */
export interface RequestFacts {
  url: string;
  method: string;
  traceparent?: string | null;
}

/** Resolves with the event's id once it has been sent, or has waited long enough. Never rejects. */
export type Reporter = (
  thrown: unknown,
  options?: CaptureOptions,
  request?: RequestFacts,
) => Promise<string>;

/** Reports a server's errors. One client serves all requests, so it keeps nothing of any. */
export function createReporter(transport: Transport, options: ReporterOptions = {}): Reporter {
  let client: Client | undefined;
  const start = (): Client =>
    createClient({
      release: readVariable('RELEASE'),
      environment: readVariable('ENVIRONMENT'),
      ...options,
      transport,
      beforeSend(event, hint) {
        if (event.type === 'error') event.debugIds = debugIdsOf(event);
        return options.beforeSend ? options.beforeSend(event, hint) : event;
      },
    });

  return async (thrown, given, request) => {
    const details: IntegrationOptions = {
      traceId: TRACEPARENT.exec(request?.traceparent ?? '')?.[1],
      ...given,
      tags: { ...(request && { method: request.method }), ...given?.tags, side: 'server' },
      ofPage: { url: request?.url },
    };
    client ??= start();
    const id = client.captureException(thrown, details);
    // A serverless function may be frozen as soon as it has answered.
    await client.flush(FLUSH_TIMEOUT_MS);
    return id;
  };
}
