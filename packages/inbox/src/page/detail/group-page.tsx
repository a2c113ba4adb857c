import { useEffect, type ReactNode } from 'react';
import type { Group, GroupDetail } from '../../api';
import { formatCount, formatDate } from '../format';
import { useLive } from '../live';
import {
  Age,
  Badges,
  FeedbackList,
  Pending,
  RecoveryRate,
  ResolveButton,
  Section,
  Sparkline,
  useTitle,
} from '../parts';
import { lastList, replaceRoute, toHref, toQuery, type Route } from '../route';
import { Context, Facts } from './facts';
import { hintsFor } from './hints';
import { Stack } from './stack';
import { Breadcrumbs, ComponentPath } from './trail';

function Figures({ group }: { group: Group }): ReactNode {
  const figures = {
    Events: formatCount(group.count),
    Users: formatCount(group.users),
    Recovered: <RecoveryRate group={group} />,
    'First seen': <Age time={group.firstSeen} />,
    'Last seen': <Age time={group.lastSeen} />,
    Trend: <Sparkline trend={group.trend} />,
  };
  return (
    <dl className="card figures">
      {Object.entries(figures).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

function EventPager({ detail }: { detail: GroupDetail }): ReactNode {
  const { group, time, olderId, newerId } = detail;
  const step = (label: string, key: string, event?: string): ReactNode => (
    <a
      className="button"
      role="link"
      href={event && toHref('/error', { id: group.id, event })}
      aria-disabled={!event}
      aria-keyshortcuts={key}
    >
      {label}
    </a>
  );
  return (
    <nav className="event-pager" aria-label="Events">
      <span>
        <strong>{newerId ? 'Event' : 'Latest event'}</strong>{' '}
        <span className="muted">{formatDate(time)}</span>
      </span>
      {step('Older', '[', olderId)}
      {step('Newer', ']', newerId)}
    </nav>
  );
}

export function GroupPage({ params }: Pick<Route, 'params'>): ReactNode {
  const { data: detail, error } = useLive<GroupDetail>(`group${toQuery(params)}`);
  const shownId = detail?.event.id;
  useTitle(detail && `${detail.group.name}: ${detail.group.message}`);

  // Pinned, so that a new event does not replace the one being read, and a link shows the same one.
  useEffect(() => {
    if (shownId && !params.event) replaceRoute('/error', { id: params.id, event: shownId });
  }, [shownId, params.id, params.event]);

  if (!detail) return <Pending error={error} />;
  const { group, event, userAgent, releases, feedback } = detail;
  const countByRelease = releases.map(({ release, count }): [string, string] => [
    release || '(none)',
    formatCount(count),
  ]);
  return (
    <>
      <a className="back" href={lastList.href} aria-keyshortcuts="Escape">
        ← Errors
      </a>
      <div className="page-head">
        <div className="title">
          <h1>
            <strong>{group.name}</strong> {group.message}
          </h1>
          <div className="byline">
            <Badges group={group} />
            <code>{group.culprit}</code>
          </div>
        </div>
        <ResolveButton group={group} primary />
      </div>
      <Figures group={group} />
      <EventPager detail={detail} />
      <div className="columns" key={event.id}>
        <div>
          {hintsFor(event).map(({ title, text }) => (
            <p key={title} className="hint">
              <strong>{title}</strong> {text}
            </p>
          ))}
          <ComponentPath event={event} />
          <Section title="Stack">
            <Stack exceptions={event.exceptions} />
          </Section>
          <Breadcrumbs event={event} />
          <FeedbackList feedback={feedback} />
        </div>
        <div>
          <Context event={event} userAgent={userAgent} />
          <Section title="Events by release">
            <Facts values={Object.fromEntries(countByRelease)} />
          </Section>
        </div>
      </div>
    </>
  );
}
