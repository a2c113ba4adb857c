import type { VitalEvent } from '@firebreak/core';
import { formatDuration } from '@firebreak/report';
import type { ReactNode } from 'react';
import type { Health, Release } from '../api';
import { Facts } from './detail/facts';
import { formatCount, formatShare, plural } from './format';
import { useLive } from './live';
import { Age, FeedbackList, None, Pending, Section, useTitle } from './parts';
import { toHref } from './route';

type VitalName = VitalEvent['name'];

/** The highest values that count as good, and as needing improvement. */
const THRESHOLDS: Record<VitalName, [good: number, fair: number]> = {
  LCP: [2500, 4000],
  INP: [200, 500],
  CLS: [0.1, 0.25],
  FCP: [1800, 3000],
  TTFB: [800, 1800],
};
const VITALS = Object.keys(THRESHOLDS) as VitalName[];

function Vital({ name, release }: { name: VitalName; release: Release }): ReactNode {
  const vital = release.vitals[name];
  if (!vital) return <None />;
  const { p75, samples } = vital;
  const [good, fair] = THRESHOLDS[name];
  const [tone, rating] =
    p75 <= good ? ['good', 'good'] : p75 <= fair ? ['warning', 'fair'] : ['bad', 'poor'];
  return (
    <span title={plural(samples, 'sample')}>
      {name === 'CLS' ? p75.toFixed(2) : formatDuration(p75)}{' '}
      <span className={`badge ${tone}`}>{rating}</span>
    </span>
  );
}

/** One kind of crashed session, with a link to the errors of that kind. */
function Crashes({ count, release, page }: { count: number; release: Release; page: string }) {
  const { sessions, crashedSessions, brokenSessions, intactSessions } = release;
  const isUntold = crashedSessions > 0 && brokenSessions + intactSessions === 0;
  if (sessions === 0 || isUntold) return <None />;
  if (count === 0) return 0;
  const href = toHref('/', { release: release.release, status: 'all', search: `page:${page}` });
  return <a href={href}>{formatCount(count)}</a>;
}

const COLUMNS: [name: string, render: (release: Release) => ReactNode][] = [
  [
    'Crash-free',
    ({ sessions, crashedSessions }) =>
      sessions > 0 ? (
        <span className="strong">{formatShare(sessions - crashedSessions, sessions, 2)}</span>
      ) : (
        <None />
      ),
  ],
  ['Sessions', ({ sessions }) => formatCount(sessions)],
  ['Page broken', (it) => <Crashes count={it.brokenSessions} release={it} page="broken" />],
  ['Page intact', (it) => <Crashes count={it.intactSessions} release={it} page="intact" />],
  ['Errors', ({ errors }) => formatCount(errors)],
  ...VITALS.map((name): (typeof COLUMNS)[number] => [
    `${name} p75`,
    (it) => <Vital name={name} release={it} />,
  ]),
];

function Row({ release: row }: { release: Release }): ReactNode {
  const { release, lastSeen } = row;
  return (
    <tr>
      <td className="release-name">
        <a data-row href={toHref('/', { release, status: 'all' })}>
          <code>{release || '(no release)'}</code>
        </a>
        <div className="muted">
          <Age time={lastSeen} />
        </div>
      </td>
      {COLUMNS.map(([name, render]) => (
        <td key={name} className="number" data-label={name}>
          {render(row)}
        </td>
      ))}
    </tr>
  );
}

export function ReleasesPage(): ReactNode {
  const { data, error } = useLive<Health>('health');
  useTitle('Releases');
  if (!data) return <Pending error={error} />;
  const { releases, dropped, feedback } = data;
  return (
    <>
      <div className="page-head">
        <h1>Releases</h1>
      </div>
      {!releases.some(({ sessions }) => sessions > 0) && (
        <p className="hint">
          <strong>No sessions yet</strong> For crash-free rates and vitals, pass releaseHealth() and
          webVitals() from firebreak/plugins to init, along with a release.
        </p>
      )}
      {releases.length > 0 && (
        <div className="card scrolls">
          <table className="releases">
            <thead>
              <tr>
                <th>Release</th>
                {COLUMNS.map(([name]) => (
                  <th key={name} className="number">
                    {name}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {releases.map((release) => (
                <Row key={release.release} release={release} />
              ))}
            </tbody>
          </table>
        </div>
      )}
      {releases.some(({ crashedSessions }) => crashedSessions > 0) && (
        <p className="muted legend">
          A crashed session either lost its page (page broken), or met an uncaught error and went on
          (page intact). Cancellations, crawlers and other people’s scripts are left out.
        </p>
      )}
      {dropped.length > 0 && (
        <Section title="Dropped before delivery">
          <Facts
            values={Object.fromEntries(
              dropped.map(({ reason, count }) => [reason, formatCount(count)]),
            )}
          />
        </Section>
      )}
      <FeedbackList feedback={feedback} />
    </>
  );
}
