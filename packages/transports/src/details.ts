import type { ErrorReport } from '@firebreak/core';
import { carriedDetailsOf, labelled } from '@firebreak/report';

/** A title with the why under it, for the one text that a backend shows without a click. */
export function withDetails(title: string, report: ErrorReport): string {
  const { diagnosis, reactError } = report.exceptions[0]!;
  // The request has fields of its own. Other titles leave out words that vary, which would split a group.
  const details = carriedDetailsOf(report).filter(({ key }) =>
    key === 'message' ? (diagnosis ?? reactError?.explanation) : key !== 'request',
  );
  return [title, ...details.flatMap(labelled)].join('\n');
}
