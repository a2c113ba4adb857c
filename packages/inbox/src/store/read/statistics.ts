import type { Database } from '../sqlite/database';
import { bytesInUse } from '../write/sizes';

export interface Statistics {
  /** Stored events, by type. */
  events: Record<string, number>;
  /** Errors in the list, by status. */
  groups: Record<string, number>;
  bytes: number;
  missingMaps: number;
}

export function readStatistics(database: Database): Statistics {
  const countsOf = (sql: string): Record<string, number> =>
    Object.fromEntries(database.all<{ key: string; n: number }>(sql).map(({ key, n }) => [key, n]));
  return {
    events: countsOf('SELECT type AS key, events AS n FROM stored'),
    groups: {
      ...{ open: 0, regressed: 0, resolved: 0, ignored: 0 },
      ...countsOf('SELECT status AS key, count(*) AS n FROM groups WHERE count > 0 GROUP BY 1'),
    },
    bytes: bytesInUse(database),
    missingMaps: database.value('SELECT count(*) FROM missing_maps WHERE is_own')!,
  };
}
