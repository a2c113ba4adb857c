import { useEffect, type ReactNode } from 'react';
import type { Feedback, Group, Trend } from '../api';
import type { Hint } from '@firebreak/report';
import { formatAge, formatDate, formatShare, plural } from './format';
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

interface SectionProps {
  title: string;
  note?: string;
  children: ReactNode;
}

export function Section({ title, note, children }: SectionProps): ReactNode {
  return (
    <section className="card section">
      <h2>
        {title} {note && <span className="muted">{note}</span>}
      </h2>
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

export function RecoveryRate({ group }: { group: Group }): ReactNode {
  const { recovered, total } = group.recoveries;
  if (total === 0) return <None />;
  return <span title={`${recovered} of ${total} recovered`}>{formatShare(recovered, total)}</span>;
}

export interface LinkedHint extends Hint {
  link?: { href: string; text: string };
}

export function Hints({ hints }: { hints: LinkedHint[] }): ReactNode {
  return hints.map(({ title, text, link }) => (
    <p key={title} className="hint">
      <strong>{title}</strong> {text} {link && <a href={link.href}>{link.text}</a>}
    </p>
  ));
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
