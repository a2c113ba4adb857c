import {
  attempt,
  type CoreClient,
  type EventInput,
  type IntegrationOptions,
} from '@firebreak/core';
import { reportGlobalEvent } from '../global-errors';
import type { EarlyCall, Methods, StandIn } from './stand-in-types';

const CAPTURES = ['captureException', 'captureMessage', 'captureEvent'];

/** Makes the calls that came early, each with the id, time and URL that it had. */
export function replay({ earlyCalls, callCounts }: StandIn, client: CoreClient): void {
  /** From a promised id to that of the event, which an exact repeat shares with the first. */
  const eventIds = new Map<string | undefined, string>();
  const sampledOut = new Set(earlyCalls.filter((call) => call.sampledOut).map(({ id }) => id));

  const { captureEvent } = client;
  client.captureEvent = (event) => {
    const errorId = attempt(() => eventIds.get((event as { errorId?: string }).errorId));
    return captureEvent(errorId ? ({ ...event, errorId } as EventInput) : event);
  };

  function replayCall({ method, args, id, timestamp, callSite, url }: EarlyCall): void {
    const [value, options, event] = args;
    const methods = client as unknown as Methods;
    if (method === 'addBreadcrumb')
      return client.addBreadcrumb({ timestamp, ...(value as object) });
    if (!CAPTURES.includes(method)) return void methods[method]!(...args);

    const ofPage = { url, ...options?.ofPage };
    // The same value by the same way again is another occurrence, which cannot have this id too.
    const known: IntegrationOptions = { id: eventIds.has(id) ? undefined : id, timestamp, ofPage };
    let eventId: unknown;
    if (sampledOut.has(id)) {
      if (!eventIds.has(id)) client.drop('sampled');
    } else if (event instanceof Event) reportGlobalEvent(client, event, known);
    else if (method === 'captureEvent') methods[method]!({ ...known, ...(value as object) });
    else eventId = methods[method]!(value, { ...known, callSite, ...options, ofPage });
    if (!eventIds.has(id)) eventIds.set(id, (eventId as string | undefined) ?? id);
  }

  const kept = earlyCalls.splice(0);
  for (const method of CAPTURES) {
    const lost = (callCounts[method] ?? 0) - kept.filter((call) => call.method === method).length;
    if (lost) client.drop('before-init', lost);
  }
  for (const call of kept) attempt(() => replayCall(call));
}
