import type { ReactNode } from 'react';
import type { Breakdown as Data } from '../../api';
import { formatShare, plural } from '../format';
import { Section } from '../parts';
import { toHref } from '../route';

const quoted = (text: string, plain: RegExp): string =>
  plain.test(text) ? text : `"${text.replace(/["\\]/g, '\\$&')}"`;

/** The list of all errors that have this value. */
const searchHref = (key: string, value: string): string =>
  toHref('/', {
    status: 'all',
    search: `${quoted(key, /^[^\s":]+$/)}:${quoted(value, /^[^\s"]+$/)}`,
  });

export function Breakdown({ breakdown: { total, keys } }: { breakdown: Data }): ReactNode {
  if (keys.length === 0) return null;
  return (
    <Section title="Breakdown" note={`of ${plural(total, 'recent event')}`}>
      <div className="breakdown">
        {keys.map(({ key, values, distinctValues }) => (
          <div key={key}>
            <h3>
              {key}{' '}
              {distinctValues > values.length && (
                <span className="muted">{plural(distinctValues, 'value')}</span>
              )}
            </h3>
            {values.map(({ value, count }) => (
              <a key={value} href={searchHref(key, value)} title={value}>
                <span className="share" style={{ width: `${(100 * count) / total}%` }} />
                <code>{key === 'url' ? value.replace(/^https?:\/\//, '') : value}</code>
                <span>{count * 100 < total ? '<1%' : formatShare(count, total)}</span>
              </a>
            ))}
          </div>
        ))}
      </div>
    </Section>
  );
}
