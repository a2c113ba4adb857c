import { type ErrorReport, type Level } from '@firebreak/core';
import { twinOf } from '../group/twin';

/** Whether errors of this category are no fault of the app's that a person met. */
export const isNoise = (category: string | undefined): boolean =>
  category === 'cancelled' || category === 'bot' || category === 'third-party';

/** Backends alert on errors, and nobody should be woken for noise. */
export const levelOf = ({ category, level }: ErrorReport): Level =>
  isNoise(category) ? 'info' : level;

/** Backends reject a record over a malformed trace id, and W3C makes all zeros mean none. */
export function traceIdOf({ traceId = '' }: ErrorReport): string | undefined {
  return /^(?!0+$)[\da-f]{32}$/i.test(traceId) ? traceId.toLowerCase() : undefined;
}

/** What lets a backend's search find a server error and its twin in the browser together. */
export function twinTags(report: ErrorReport): object {
  const twin = twinOf(report);
  return twin ? { twin: twin.key, side: twin.side } : {};
}
