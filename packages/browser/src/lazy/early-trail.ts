import type { PluginHost } from '@firebreak/core';
import { createTrail, endOf } from '../trail';
import type { EarlyCall, StandIn } from './stand-in-types';

/** Two clocks are compared, each in whole milliseconds. */
const ROUNDING_MS = 2;

export type Moment = Pick<EarlyCall, 'timestamp' | 'url'> & Partial<EarlyCall>;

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

  return ({ timestamp, url, method, args }) => {
    while (requests[0] && endOf(requests[0]) <= timestamp + ROUNDING_MS) {
      trail.addRequest(requests.shift()!);
    }
    trail.addNavigation(url!, timestamp);
    const clicked = method === 'noteActivity' && args![0];
    if (clicked) trail.addClick(clicked as EventTarget[], timestamp);
  };
}
