import type { ReactNode } from 'react';
import type { GroupList } from '../../api';
import { plural } from '../format';

export function MissingMaps({ maps }: { maps: GroupList['missingMaps'] }): ReactNode {
  if (maps.length === 0) return null;
  return (
    <details className="hint notice">
      <summary>Some frames are still minified, because source maps are missing</summary>
      <p>
        Send them with <code>firebreak upload</code>, or copy them into the maps folder. Stored
        events are then read again.
      </p>
      <ul>
        {maps.map(({ url, debugId, reason, events }) => (
          <li key={`${url} ${debugId}`}>
            <code>{url}</code>{' '}
            <span className="muted">
              {debugId ? `debug ID ${debugId}` : 'no debug ID'} · {reason} ·{' '}
              {plural(events, 'event')}
            </span>
          </li>
        ))}
      </ul>
    </details>
  );
}
