import { useEffect, useState, type ReactNode } from 'react';
import type { Feedback, Group, Trend } from '../api';
import { formatAge, formatDate, formatShare, plural } from './format';
import { changeGroup } from './live';
import { toHref } from './route';

export function useTitle(title: string | undefined): void {
  useEffect(() => {
    document.title = title ? `${title} · Firebreak` : 'Firebreak';
  }, [title]);
}

export function Pending({ error }: { error?: string }): ReactNode {
  if (!error) return <h1 className="hidden">Loading</h1>;
  return (
    <div className="card blank" role="alert">
      <h1>Nothing to show</h1>
      <p>{error}</p>
      <a href={toHref('/')}>All errors</a>
    </div>
  );
}

export function Section({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <section className="card section">
      <h2>{title}</h2>
      {children}
    </section>
  );
}

export function Age({ time }: { time: number }): ReactNode {
  return (
    <time dateTime={new Date(time).toISOString()} title={formatDate(time)}>
      {formatAge(time)}
    </time>
  );
}

export const None = (): ReactNode => <span className="muted">–</span>;

export function Sparkline({ trend: { counts, start, stepMs } }: { trend: Trend }): ReactNode {
  const peak = Math.max(...counts);
  const label = `Trend since ${formatDate(start)}: at most ${peak} in ${plural(stepMs / 3_600_000, 'hour')}`;
  return (
    <svg
      className="sparkline"
      viewBox={`0 0 ${counts.length} 30`}
      preserveAspectRatio="none"
      role="img"
      aria-label={label}
    >
      {counts.map((count, step) => {
        const height = count > 0 ? 3 + (27 * count) / peak : 1;
        return (
          <rect
            key={step}
            className={count > 0 ? undefined : 'zero'}
            x={step}
            y={30 - height}
            width="0.72"
            height={height}
          >
            <title>{`${plural(count, 'event')} from ${formatDate(start + step * stepMs)}`}</title>
          </rect>
        );
      })}
    </svg>
  );
}

export function Badges({ group }: { group: Group }): ReactNode {
  const { status, level, category, boundary } = group;
  return (
    <>
      {status === 'regressed' && <span className="badge bad">Regressed</span>}
      {status === 'resolved' && <span className="badge good">Resolved</span>}
      {level !== 'error' && <span className={`badge ${level}`}>{level}</span>}
      {category && <span className="badge info">{category}</span>}
      {boundary && (
        <span className="badge" title="The boundary that caught it">
          in {boundary}
        </span>
      )}
    </>
  );
}

export function RecoveryRate({ group }: { group: Group }): ReactNode {
  const { recovered, total } = group.recoveries;
  if (total === 0) return <None />;
  return <span title={`${recovered} of ${total} recovered`}>{formatShare(recovered, total)}</span>;
}

export function ResolveButton({ group, primary }: { group: Group; primary?: boolean }): ReactNode {
  const [failure, setFailure] = useState<string>();
  const action = group.status === 'resolved' ? 'reopen' : 'resolve';
  const label = action === 'reopen' ? 'Reopen' : 'Resolve';
  const change = (): void => {
    setFailure(undefined);
    changeGroup(action, group.id).catch((error: Error) => setFailure(error.message));
  };
  return (
    <>
      <button
        className={primary ? 'button primary' : 'button'}
        aria-label={primary ? undefined : `${label} ${group.name}: ${group.message}`}
        onClick={change}
      >
        {label}
      </button>
      {failure && (
        <p className="failure" role="alert">
          Not saved: {failure}
        </p>
      )}
    </>
  );
}

export function FeedbackList({ feedback }: { feedback: Feedback[] }): ReactNode {
  if (feedback.length === 0) return null;
  return (
    <Section title="Feedback">
      <ul className="feedback">
        {feedback.map(({ id, message, user, time }) => (
          <li key={id}>
            <blockquote>{message}</blockquote>
            <span className="muted">
              {user || 'Anonymous'} · <Age time={time} />
            </span>
          </li>
        ))}
      </ul>
    </Section>
  );
}
