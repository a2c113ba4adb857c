import type { FirebreakEvent } from '@firebreak/core';
import { describeOtherEvent } from './other-events';
import { sectionsOf, type Hit, type Section } from './sections';
import { fenced, toInertLine, UNTRUSTED_NOTICE } from './untrusted-text';

export interface FormatOptions {
  /** Default: 'text'. In Markdown, all text from the event is fenced and marked as untrusted. */
  as?: 'text' | 'markdown';
  /** How many the error's group has hit. Default: the event's own `count`. */
  hit?: Hit;
}

function toMarkdown(sections: Section[]): string {
  const blocks = sections.map(({ heading, lines }) => `## ${heading}\n\n${fenced(lines)}`);
  return ['# Error report', `> ${UNTRUSTED_NOTICE}`, ...blocks].join('\n\n');
}

/** Only the first line and our headings start at the margin, so an event cannot pose as another. */
function toText(sections: Section[]): string {
  const indented = (lines: string[]): string[] =>
    lines.map((line) => `  ${toInertLine(line)}`.trimEnd());
  const blocks = sections.map(({ heading, lines }, index) =>
    index === 0
      ? [toInertLine(lines[0]!), ...indented(lines.slice(1))]
      : [heading, ...indented(lines)],
  );
  return blocks.map((lines) => lines.join('\n')).join('\n\n');
}

/** An event in about a page, for a log, a ticket or a coding assistant. Symbolicate it first. */
export function formatReport(
  event: FirebreakEvent,
  { as = 'text', hit }: FormatOptions = {},
): string {
  if (as !== 'text' && as !== 'markdown') {
    throw new TypeError(
      `firebreak: formatReport's \`as\` is 'text' or 'markdown', not ${JSON.stringify(as)}.`,
    );
  }
  if (typeof event?.type !== 'string') {
    throw new TypeError('firebreak: formatReport takes one event, such as batch.events[0].');
  }
  const sections =
    event.type === 'error'
      ? sectionsOf(event, hit)
      : [{ heading: 'Event', lines: [`${event.type} ${describeOtherEvent(event)}`] }];
  return as === 'markdown' ? toMarkdown(sections) : toText(sections);
}
