import type { ErrorReport } from '@firebreak/core';
import { hintOf } from '../explain/hints';
import { titleOf } from '../title/title';
import { exceptionsOf } from '../title/words';
import { describeInputs } from './inputs';

/** One thing to show under a report's title. */
export interface Detail {
  key: 'message' | 'cause' | 'request' | 'component' | 'inputs' | 'hint';
  label: string;
  lines: string[];
}

/** What the thrown value said, where the title says something else. */
function originalWords(event: ErrorReport): string[] {
  const [thrown] = exceptionsOf(event);
  const said = thrown?.message.split(/\r?\n/, 1)[0] ?? '';
  if (thrown?.reactError) return [said.replace(/ for the full message.*/, '')];
  return /\w/.test(said) && !titleOf(event).message.includes(said) ? [said] : [];
}

/** The diagnoses and explanations that the title does not hold, as of an error that another wraps. */
function explainedCauses(event: ErrorReport): string[] {
  const { message } = titleOf(event);
  return exceptionsOf(event)
    .map(({ diagnosis, reactError }) => diagnosis ?? reactError?.explanation ?? '')
    .filter((words) => !message.includes(words));
}

function failedRequest({ request, tags }: ErrorReport): string[] {
  if (!request) return [];
  const { method, url, operation, status } = request;
  const line = `${[method, url, operation].filter(Boolean).join(' ')} → ${status || 'no answer'}`;
  // A client's own promises can cut the app's call off the stack, so this may be its only trace.
  const caller = ['query', 'mutation', 'action', 'endpoint'].find((kind) => tags?.[kind]);
  return [caller ? `${line}, for the ${caller} ${tags![caller]}` : line];
}

/** The details that the event itself carries. A page uses these, and so bundles no hints. */
export function carriedDetailsOf(event: ErrorReport): Detail[] {
  const details: Detail[] = [
    { key: 'message', label: 'Message', lines: originalWords(event) },
    { key: 'cause', label: 'Cause', lines: explainedCauses(event) },
    { key: 'request', label: 'Request', lines: failedRequest(event) },
    { key: 'component', label: 'Component', lines: event.component ? [event.component] : [] },
    { key: 'inputs', label: 'Inputs', lines: describeInputs(event.inputs) },
    { key: 'hint', label: 'Hint', lines: event.hint?.split('\n') ?? [] },
  ];
  return details.filter(({ lines }) => lines.length > 0);
}

/** All that is known of why an error happened, beyond its title. An event stored without a hint gets it here. */
export const detailsOf = (event: ErrorReport): Detail[] =>
  carriedDetailsOf({ ...event, hint: hintOf(event) });

/** `Label: text`, with further lines set under the first. */
export const labelled = ({ label, lines }: Pick<Detail, 'label' | 'lines'>): string[] =>
  lines.map((line, at) => (at === 0 ? `${label}: ` : ' '.repeat(label.length + 2)) + line);
