import { truncate, type ErrorReport } from '@firebreak/core';
import { siteOf } from '../title/place';
import { titleOf } from '../title/title';
import { detailsOf, labelled } from './details';
import { summarize } from './stacktrace';

/** A chat message is short, and what comes last must still fit. */
const MAX_LINES_PER_DETAIL = 3;
const MAX_INPUTS_LENGTH = 120;

/** What an alert says of an error: its title first, then where and why it happened, and in what. */
export function describeError(event: ErrorReport): string[] {
  const frame = siteOf(event);
  const place = [frame?.file, frame?.line].filter(Boolean).join(':');
  const details = detailsOf(event).flatMap(({ key, label, lines }) => {
    const fit = (line: string): string =>
      key === 'inputs' ? truncate(line, MAX_INPUTS_LENGTH) : line;
    return labelled({ label, lines: lines.slice(0, MAX_LINES_PER_DETAIL).map(fit) });
  });
  const { release, environment, url } = event;
  return [
    summarize(titleOf(event)),
    frame && `at ${frame.function ? `${frame.function} (${place})` : place}`,
    ...details,
    [release && `release ${release}`, environment].filter(Boolean).join(', '),
    url,
  ].filter((line): line is string => Boolean(line));
}
