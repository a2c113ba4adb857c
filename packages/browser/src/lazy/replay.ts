import {
  attempt,
  type CoreClient,
  type EventInput,
  type IntegrationOptions,
} from '@firebreak/core';
import { isClaimed, reportGlobalEvent, type GlobalEvent } from '../global-errors';
import { createEarlyTrail } from './early-trail';
import type { EarlyCall, Methods, StandIn } from './stand-in-types';

const CAPTURES = ['captureException', 'captureMessage', 'captureEvent'];

/** Reports what a stand-in's listener heard, unless that is the default client's and another takes it. */
export function reportHeard(
  standIn: StandIn,
  client: CoreClient,
  event: GlobalEvent,
  known?: IntegrationOptions,
): void {
  const isDefault = standIn.replaces !== undefined;
  if (!isDefault || !attempt(() => isClaimed(event))) reportGlobalEvent(client, event, known);
}

function countLost(kept: EarlyCall[], { callCounts }: StandIn, client: CoreClient): void {
  for (const method of CAPTURES) {
    const lost = (callCounts[method] ?? 0) - kept.filter((call) => call.method === method).length;
    if (lost) client.drop('before-init', lost);
  }
}

/** Makes the calls that came early, each with the id, time, URL and breadcrumbs that it had. */
export function replay(standIn: StandIn, client: CoreClient): void {
  const calls = standIn.earlyCalls.splice(0);
  const methods = client as unknown as Methods;
  /** From a promised id to that of the event, which an exact repeat shares with the first. */
  const eventIds = new Map<string | undefined, string>();
  const sampledOut = new Set(calls.filter((call) => call.sampledOut).map(({ id }) => id));

  const { captureEvent } = client;
  client.captureEvent = (event) => {
    const errorId = attempt(() => eventIds.get((event as { errorId?: string }).errorId));
    return captureEvent(errorId ? ({ ...event, errorId } as EventInput) : event);
  };

  function replayCapture({ method, args, id, timestamp, callSite, url }: EarlyCall): void {
    const [value, options, event] = args;
    const isFirst = !eventIds.has(id);
    const ofPage = { url, ...options?.ofPage };
    // The same value by the same way again is another occurrence, which cannot have this id too.
    const known: IntegrationOptions = { id: isFirst ? id : undefined, timestamp, ofPage };
    let eventId = id;
    if (sampledOut.has(id)) {
      if (isFirst) client.drop('sampled');
    } else if (event instanceof Event) reportHeard(standIn, client, event, known);
    else if (method === 'captureEvent') methods[method]!({ ...known, ...(value as object) });
    else eventId = methods[method]!(value, { ...known, callSite, ...options, ofPage }) as string;
    if (isFirst) eventIds.set(id, eventId);
  }

  function replayCall(call: EarlyCall): void {
    const { method, args, timestamp } = call;
    if (CAPTURES.includes(method)) replayCapture(call);
    else if (method === 'addBreadcrumb')
      client.addBreadcrumb({ timestamp, ...(args[0] as object) });
    else methods[method]?.(...args);
  }

  countLost(calls, standIn, client);
  const addTrailUntil = createEarlyTrail(standIn, client);
  for (const call of calls) {
    attempt(() => addTrailUntil(call));
    attempt(() => replayCall(call));
  }
  attempt(() => addTrailUntil({ timestamp: Date.now(), url: location.href }));
}
