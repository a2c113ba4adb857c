import { isNoise } from '@firebreak/report';
import type { ReactNode } from 'react';
import type { Group } from '../api';
import { formatShare } from './format';

function Badge({ tone, title, children }: { tone?: string; title?: string; children: ReactNode }) {
  return (
    <span className={tone ? `badge ${tone}` : 'badge'} title={title}>
      {children}
    </span>
  );
}

/** With its share, when only some of the group's events were so. */
const withShare = (text: string, part: number, whole: number): string =>
  part >= whole ? text : `${text} ${part * 100 < whole ? '<1%' : formatShare(part, whole)}`;

function Badges({ group }: { group: Group }): ReactNode {
  const { status, level, category, boundary, origin, count, broken, uncaught, noise } = group;
  return (
    <>
      {status === 'regressed' && <Badge tone="bad">Regressed</Badge>}
      {status === 'resolved' && <Badge tone="good">Resolved</Badge>}
      {status === 'ignored' && <Badge>Ignored</Badge>}
      {broken > 0 && (
        <Badge tone="bad" title="The visitor lost the whole page">
          {withShare('Page broken', broken, count)}
        </Badge>
      )}
      {uncaught > 0 && (
        <Badge tone="warning" title="Nothing caught it, but the page stayed">
          {withShare('Uncaught, page intact', uncaught, count)}
        </Badge>
      )}
      {level !== 'error' && !(level === 'fatal' && broken > 0) && (
        <Badge tone={level}>{level}</Badge>
      )}
      {category && <Badge tone={isNoise(category) ? undefined : 'info'}>{category}</Badge>}
      {noise > 0 && noise < count && (
        <Badge title="Crawlers, cancellations and other people’s scripts">
          {withShare('noise', noise, count)}
        </Badge>
      )}
      {origin === 'server' && <Badge tone="info">server</Badge>}
      {origin === 'reduced' && <Badge title="Sent without its message">reduced</Badge>}
      {boundary && <Badge title="The boundary that caught it">in {boundary}</Badge>}
    </>
  );
}

/** The badges, then where it happened. */
export function Byline({ group }: { group: Group }): ReactNode {
  return (
    <div className="byline">
      <Badges group={group} />
      <code>{[group.culprit, group.route && `on ${group.route}`].filter(Boolean).join(' ')}</code>
    </div>
  );
}

/** An error whose only events were erased keeps its totals, and none of their text. */
export function Title({ name, message }: { name: string; message: string }): ReactNode {
  return (
    <>
      <strong>{name || (message ? '' : '(erased)')}</strong> {message}
    </>
  );
}
