import type { ErrorReport } from '@firebreak/core';
import { detailsOf, labelled } from '@firebreak/report';

/** A title with the why under it, for the one text that a backend shows without a click. */
export function withDetails(title: string, report: ErrorReport): string {
  const { diagnosis, reactError } = report.exceptions[0]!;
  // The request has fields of its own. Other titles leave out words that vary, which would split a group.
  const details = detailsOf(report).filter(({ key }) =>
    key === 'message'
      ? (diagnosis ?? reactError?.explanation)
      : key !== 'request' && key !== 'hint',
  );
  if (report.hint) details.push({ key: 'hint', label: 'Hint', lines: report.hint.split('\n') });
  return [title, ...details.flatMap(labelled)].join('\n');
}
