import type { Group, GroupQuery, Trend } from '../api';
import type { Database } from './database';
import { HOUR_MS } from './schema';

/** The events that a list's figures are counted over. */
export type Scope = { release: string | null; environment: string | null; sinceHour: number };

export const IN_SCOPE = `(:release IS NULL OR release = :release)
  AND (:environment IS NULL OR environment = :environment)`;

const TREND_STEPS = 24;
const PERIOD_HOURS = { '24h': 24, '7d': 7 * 24, all: Infinity };

const hourOf = (time: number): number => Math.floor(time / HOUR_MS);

export function toScope(query: Partial<GroupQuery>, now: number): Scope {
  return {
    release: query.release ?? null,
    environment: query.environment ?? null,
    sinceHour: Math.max(0, hourOf(now) + 1 - PERIOD_HOURS[query.period ?? 'all']),
  };
}

function readTrend(
  database: Database,
  id: string,
  scope: Scope,
  since: number,
  now: number,
): Trend {
  const endHour = hourOf(now) + 1;
  const stepHours = Math.max(1, Math.ceil((endHour - hourOf(since)) / TREND_STEPS));
  const startHour = endHour - stepHours * TREND_STEPS;
  const rows = database.all<{ step: number; count: number }>(
    `SELECT CAST((hour - :startHour) / :stepHours AS INTEGER) AS step, sum(count) AS count FROM hourly
     WHERE group_id = :id AND hour >= max(:startHour, :sinceHour) AND ${IN_SCOPE} GROUP BY step`,
    { ...scope, id, startHour, stepHours },
  );
  const counts = Array.from(
    { length: TREND_STEPS },
    (_, step) => rows.find((row) => row.step === step)?.count ?? 0,
  );
  return { start: startHour * HOUR_MS, stepMs: stepHours * HOUR_MS, counts };
}

/** A group with its figures. The trend reaches back to `trendSince` at least. */
export function readGroup(
  database: Database,
  id: string,
  scope: Scope,
  { trendSince, now }: { trendSince?: number; now: number },
): Group | undefined {
  const values = { ...scope, id, since: scope.sinceHour * HOUR_MS };
  const [row] = database.all<Omit<Group, 'recoveries' | 'trend'>>(
    `SELECT id, name, message, culprit, level, category, boundary, status, count, lastSeen,
       first_seen AS firstSeen, ifnull(:release, release) AS release,
       (SELECT count(DISTINCT user) FROM affected
        WHERE group_id = :id AND last_seen >= :since AND ${IN_SCOPE}) AS users
     FROM groups, (SELECT sum(count) AS count, max(last_seen) AS lastSeen FROM hourly
       WHERE group_id = :id AND hour >= :sinceHour AND ${IN_SCOPE})
     WHERE id = :id`,
    values,
  );
  if (!row) return undefined;
  // A boundary that gave up may still be reset later, and then the failure counts as recovered.
  const [recoveries] = database.all<Group['recoveries']>(
    `SELECT total(recovered) AS recovered, count(*) AS total FROM (
       SELECT max(recovered) AS recovered FROM recoveries
       WHERE group_id = :id AND time >= :since AND ${IN_SCOPE} GROUP BY error_id)`,
    values,
  );
  const trend = readTrend(database, id, scope, trendSince ?? row.firstSeen, now);
  return { ...row, recoveries: recoveries!, trend };
}
