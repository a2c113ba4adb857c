import type { ErrorReport } from '@firebreak/core';
import {
  componentLabel,
  componentPath,
  describeBreadcrumb,
  formatDuration,
  locationOf,
} from '@firebreak/report';
import type { ReactNode } from 'react';
import { Section } from '../parts';

/** From the root down to the component that threw. */
export function ComponentPath({ event }: { event: ErrorReport }): ReactNode {
  const frames = componentPath(event.componentFrames);
  if (frames.length === 0) return null;
  return (
    <Section title="Component path">
      <ol className="components">
        {frames.toReversed().map((frame, index) => (
          <li key={index}>
            <code title={frame.unmapped ?? locationOf(frame)}>{componentLabel(frame)}</code>
          </li>
        ))}
      </ol>
    </Section>
  );
}

export function Breadcrumbs({ event }: { event: ErrorReport }): ReactNode {
  const { breadcrumbs = [], timestamp } = event;
  if (breadcrumbs.length === 0) return null;
  return (
    <Section title="Breadcrumbs">
      <ol className="crumbs">
        {breadcrumbs.map((crumb, index) => {
          const status = crumb.data?.status;
          const failed =
            crumb.level === 'error' ||
            status === 0 ||
            (typeof status === 'number' && status >= 400);
          return (
            <li key={index}>
              <span className={failed ? 'badge bad' : 'badge'}>{crumb.category ?? 'note'}</span>
              <code>{describeBreadcrumb(crumb, event.url)}</code>
              <span className="muted">
                {crumb.timestamp > 0 &&
                  `${formatDuration(Math.max(0, timestamp - crumb.timestamp))} before`}
              </span>
            </li>
          );
        })}
      </ol>
    </Section>
  );
}
