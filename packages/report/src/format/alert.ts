import type { ErrorReport } from '@firebreak/core';
import { titleOf } from '../title/title';

/** What an alert says of an error: its title first, then where and in what it happened. */
export function describeError(event: ErrorReport): string[] {
  const { name, message } = titleOf(event);
  const frame = event.exceptions[0]?.frames?.find(({ inApp, file }) => inApp && file);
  const place = [frame?.file, frame?.line].filter(Boolean).join(':');
  const { release, environment, url } = event;
  return [
    [name, message].filter(Boolean).join(': '),
    frame && `at ${frame.function ? `${frame.function} (${place})` : place}`,
    [release && `release ${release}`, environment].filter(Boolean).join(', '),
    url,
  ].filter((line): line is string => Boolean(line));
}
