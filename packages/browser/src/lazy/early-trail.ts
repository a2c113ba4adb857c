import type { PluginHost } from '@firebreak/core';
import { createTrail, endOf } from '../trail';
import type { EarlyCall, StandIn } from './stand-in-types';

/** Two clocks are compared, each in whole milliseconds. */
const ROUNDING_MS = 2;

export type Moment = Pick<EarlyCall, 'timestamp' | 'url'> & Partial<EarlyCall>;

/** Within the rounding, a request is what a click or navigation caused, or what led to any other call. */
function cameBefore(request: PerformanceEntry, { timestamp, method }: Moment): boolean {
  const end = endOf(request);
  const mayBeItsEffect =
    method === 'noteActivity' && end - request.duration + ROUNDING_MS > timestamp;
  return end <= timestamp + ROUNDING_MS && !mayBeItsEffect;
}

/** Gives a function that adds the breadcrumbs up to a moment before the engine came. */
export function createEarlyTrail(
  { replaces, firstUrl }: StandIn,
  host: PluginHost,
): (until: Moment) => void {
  const isDefault = replaces !== undefined;
  if (!isDefault || !firstUrl) return () => {};
  const trail = createTrail(host, firstUrl);
  // An earlier client has handed its requests over.
  const requests = replaces ? [] : (performance.getEntriesByType?.('resource') ?? []);
  requests.sort((one, other) => endOf(one) - endOf(other));

  return (moment) => {
    const { timestamp, url, method, args } = moment;
    while (requests[0] && cameBefore(requests[0], moment)) trail.addRequest(requests.shift()!);
    trail.addNavigation(url!, timestamp);
    const clicked = method === 'noteActivity' && args![0];
    if (clicked) trail.addClick(clicked as EventTarget[], timestamp);
  };
}
