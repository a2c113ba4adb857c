import type { Breadcrumb, ErrorReport } from '@firebreak/core';
import type { ReactNode } from 'react';
import { asText, formatDuration } from '../format';
import { Section } from '../parts';
import { placeOf } from './stack';

/** From the root down to the component that threw. */
export function ComponentPath({ event }: { event: ErrorReport }): ReactNode {
  const { componentFrames = [] } = event;
  const own = componentFrames.filter(
    ({ inApp, unmapped, file }) => inApp || (unmapped && !file?.includes('node_modules')),
  );
  const frames = own.length > 0 ? own : componentFrames;
  if (frames.length === 0) return null;
  return (
    <Section title="Component path">
      <ol className="components">
        {frames.toReversed().map((frame, index) => (
          <li key={index}>
            <code title={frame.unmapped ?? placeOf(frame)}>
              {frame.function ?? '(anonymous)'}
              {frame.unmapped && '?'}
            </code>
          </li>
        ))}
      </ol>
    </Section>
  );
}

/** The page's own origin would only repeat on every line. */
function shorten(address: unknown, pageUrl = ''): string {
  const [origin] = /^https?:\/\/[^/]+(?=\/)/.exec(pageUrl) ?? [];
  const text = asText(address);
  return origin && text.startsWith(`${origin}/`) ? text.slice(origin.length) : text;
}

function describe({ category, message, data = {} }: Breadcrumb, pageUrl?: string): string {
  const { method, url, status, durationMs, from, to } = data;
  if (category === 'navigation' && to) return `${shorten(from, pageUrl)} → ${shorten(to, pageUrl)}`;
  const parts =
    category === 'http' && url
      ? [
          message,
          `${asText(method)} ${shorten(url, pageUrl)}`.trim(),
          status === 0 ? 'no answer' : status,
          typeof durationMs === 'number' && formatDuration(durationMs),
        ]
      : [message, Object.keys(data).length > 0 && data];
  return parts
    .filter(Boolean)
    .map((part) => asText(part))
    .join(' · ');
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
              <code>{describe(crumb, event.url)}</code>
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
