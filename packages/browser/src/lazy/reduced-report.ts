import { attempt, SDK, type Batch, type ErrorReport, type Options } from '@firebreak/core';
import { storeReduced } from './reduced-store';
import type { EarlyCall, StandIn } from './stand-in-types';

/** Scripts only, and without their query: an inline script's URL is the page's, secrets and all. */
const SCRIPT_POSITION = /(\w+:\/\/[^\s/@]+\/[^\s?#]*\.m?js)\S*?(:\d+:\d+)/g;

/** Holds nothing that would need the scrubber: the error's name and its frames' positions. */
function reduce({ id, timestamp, args }: EarlyCall, options: Options): ErrorReport {
  const [thrown, given] = args;
  const error = thrown instanceof Error ? thrown : ({ name: 'Error' } as Error);
  const frames = `${error.stack}`.replace(error.message, '').matchAll(SCRIPT_POSITION);
  const stack = Array.from(frames, (frame) => frame[1]! + frame[2]).join('\n');
  return {
    type: 'error',
    id,
    timestamp,
    sessionId: id,
    release: options.release,
    environment: options.environment,
    level: 'error',
    source: given?.source ?? 'manual',
    handled: given?.handled ?? true,
    count: 1,
    reduced: true,
    exceptions: [{ name: error.name, message: '', stack }],
  };
}

async function post(events: ErrorReport[], options: Options): Promise<unknown> {
  const { endpoint, transport, headers, credentials } = options;
  const batch: Batch = { version: 1, sentAt: Date.now(), sdk: SDK, events };
  if (transport) return transport(batch, { keepalive: true, signal: new AbortController().signal });
  if (!endpoint) return undefined;
  return fetch(endpoint, {
    keepalive: true,
    method: 'POST',
    body: JSON.stringify(batch),
    headers: typeof headers === 'function' ? await headers() : headers,
    credentials,
    referrerPolicy: 'origin',
  });
}

/** Empties `failures`, unless the options forbid sending them now. */
export async function sendReduced(failures: EarlyCall[], standIn: StandIn): Promise<void> {
  const { options } = standIn;
  const { consent, beforeSend, sampleRate = 1 } = options;
  // `beforeSend` could only judge the full event.
  if (consent === false || beforeSend) return;
  const events: ErrorReport[] = [];
  for (const failure of failures.splice(0)) {
    failure.sampledOut = Math.random() >= sampleRate;
    if (!failure.sampledOut) events.push(reduce(failure, options));
  }
  if (!events.length) return;
  const key = attempt(() => storeReduced(events, standIn));
  const answer = (await post(events, options)) as Partial<Response> | undefined;
  if (key && answer?.ok) localStorage.removeItem(key);
}
