import type { CaptureOptions, Client, EventInput, IntegrationOptions, Pattern } from './model';
import { newId } from './support';

const MAX_EARLY_CALLS = 200;

/** An independent client's word that the uncaught errors of some scripts are its own. */
export interface Claim {
  ownUrls: Pattern[];
  /** Whether a window's `error` or rejection event goes to this client, of all that there are. */
  covers: (event: Event) => boolean;
}

/**
 * Where every copy of the package finds the default client. Inline boot snippets and other
 * versions share this object, so it only gains optional fields.
 */
export interface Hub {
  client?: Client;
  /** Calls made before `init`, which replays them in order. */
  queue: ((client: Client) => unknown)[];
  /** Captures that did not fit in the queue. */
  lost?: number;
  claims?: Claim[];
}

export function getHub(): Hub {
  const globals = globalThis as Record<symbol, Hub | undefined>;
  return (globals[Symbol.for('firebreak')] ??= { queue: [] });
}

/** Runs `call` on the default client, now or once there is one. False if it had to be given up. */
export function withClient(call: (client: Client) => unknown): boolean {
  const { client, queue } = getHub();
  if (client) call(client);
  else if (queue.length < MAX_EARLY_CALLS) queue.push(call);
  else return false;
  return true;
}

/** What a capture that is replayed later has to know about the moment of its call. */
export const noteCall = (): IntegrationOptions & { id: string; timestamp: number } => ({
  id: newId(),
  timestamp: Date.now(),
  callSite: new Error().stack,
});

function captureLater(capture: (client: Client, early: CaptureOptions) => string): string {
  const hub = getHub();
  const early = noteCall();
  if (!withClient((client) => capture(client, early))) hub.lost = (hub.lost ?? 0) + 1;
  return early.id;
}

/** Reports any thrown value and returns the event id. */
export function captureException(thrown: unknown, options?: CaptureOptions): string {
  return (
    getHub().client?.captureException(thrown, options) ??
    captureLater((client, early) => client.captureException(thrown, { ...early, ...options }))
  );
}

/** Reports a text, at level 'info' unless the options say otherwise, and returns the event id. */
export function captureMessage(text: string, options?: CaptureOptions): string {
  return (
    getHub().client?.captureMessage(text, options) ??
    captureLater((client, early) => client.captureMessage(text, { ...early, ...options }))
  );
}

export function captureEvent(event: EventInput): string {
  return (
    getHub().client?.captureEvent(event) ??
    captureLater((client, { id, timestamp }) => client.captureEvent({ id, timestamp, ...event }))
  );
}

/** Sends what a person said about an error. */
export function captureFeedback(feedback: { eventId?: string; message: string }): string {
  return captureEvent({ type: 'feedback', errorId: feedback?.eventId, message: feedback?.message });
}
