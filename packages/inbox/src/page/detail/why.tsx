import type { ErrorReport } from '@firebreak/core';
import { detailsOf, summarize, titleOf, type Detail } from '@firebreak/report';
import type { ReactNode } from 'react';
import { Section } from '../parts';

/** These have a section of their own. */
const SHOWN_ELSEWHERE: Detail['key'][] = ['request', 'hint'];

/** The page's heading is the group's, and may be cut short, so this event's own title comes first. */
export function Why({ event }: { event: ErrorReport }): ReactNode {
  const details = detailsOf(event).filter(({ key }) => !SHOWN_ELSEWHERE.includes(key));
  if (details.length === 0) return null;
  return (
    <Section title="Why it failed">
      <p className="why">{summarize(titleOf(event))}</p>
      <dl className="facts">
        {details.map(({ key, label, lines }) => (
          <div key={key}>
            <dt>{label}</dt>
            <dd>{lines.join('\n')}</dd>
          </div>
        ))}
      </dl>
    </Section>
  );
}
