import type { ReactNode } from 'react';
import type { GroupList } from '../../api';
import { replaceRoute, toHref, type Route } from '../route';

/** Value and label. The empty value is the default. */
type Choice = [value: string, label: string];

const STATUSES: Choice[] = [
  ['', 'Open'],
  ['regressed', 'Regressed'],
  ['resolved', 'Resolved'],
  ['ignored', 'Ignored'],
  ['all', 'All'],
];
const PERIODS: Choice[] = [
  ['', 'Any time'],
  ['24h', 'Last 24 hours'],
  ['7d', 'Last 7 days'],
];
const SORTS: Choice[] = [
  ['', 'By last seen'],
  ['first-seen', 'By first seen'],
  ['count', 'By events'],
];

interface Props {
  params: Route['params'];
  choices: GroupList['choices'];
}

export function StatusTabs({ params }: Pick<Props, 'params'>): ReactNode {
  return (
    <nav className="tabs" aria-label="Status">
      {STATUSES.map(([status, label]) => (
        <a
          key={status}
          href={toHref('/', { ...params, status, offset: undefined })}
          aria-current={(params.status ?? '') === status || undefined}
        >
          {label}
        </a>
      ))}
    </nav>
  );
}

export function Filters({ params, choices }: Props): ReactNode {
  const set = (name: string, value: string): void =>
    replaceRoute('/', { ...params, [name]: value, offset: undefined });

  function stored(name: keyof Props['choices'], any: string): Choice[] {
    // A shared link may name a value that has expired since.
    const values = new Set([...choices[name], params[name] ?? ''].filter(Boolean));
    return [['', any], ...[...values].map((value): Choice => [value, value])];
  }
  const menus: [name: string, label: string, options: Choice[]][] = [
    ['release', 'Release', stored('release', 'All releases')],
    ['environment', 'Environment', stored('environment', 'All environments')],
    ['category', 'Category', stored('category', 'All categories')],
    ['period', 'Period', PERIODS],
    ['sort', 'Order', SORTS],
  ];

  return (
    <div className="filters" role="search">
      <input
        type="search"
        aria-label="Search"
        aria-keyshortcuts="/"
        placeholder="Search text, an event id, or user:7 route:/cart browser:safari"
        value={params.search ?? ''}
        onChange={({ target }) => set('search', target.value)}
      />
      {menus.map(([name, label, options]) => (
        <select
          key={name}
          aria-label={label}
          value={params[name] ?? ''}
          onChange={({ target }) => set(name, target.value)}
        >
          {options.map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </select>
      ))}
    </div>
  );
}
