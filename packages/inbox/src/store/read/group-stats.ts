import type { Group, GroupQuery, Trend } from '../../api';
import { FIGURES, TREND_SPANS } from '../schema/version-2-totals';
import type { Database } from '../sqlite/database';
import { HOUR_MS, hourOf } from '../time';

/** The events that a list's figures are counted over. */
export type Scope = { release: string | null; environment: string | null; sinceHour: number };

export const IN_SCOPE = `(:release IS NULL OR release = :release)
  AND (:environment IS NULL OR environment = :environment)`;

const TREND_STEPS = 24;
const PERIOD_HOURS = { '24h': 24, '7d': 7 * 24, all: Infinity };

export function toScope(query: Partial<GroupQuery>, now: number): Scope {
  return {
    release: query.release ?? null,
    environment: query.environment ?? null,
    sinceHour: Math.max(0, hourOf(now) + 1 - PERIOD_HOURS[query.period ?? 'all']),
  };
}

/** Then the sums that each group carries are its figures, and nothing has to be counted. */
export const isEverything = ({ release, environment, sinceHour }: Scope): boolean =>
  release === null && environment === null && sinceHour === 0;

/** The longest slots that stretch the axis by no more than a third. */
function chooseSpan(hours: number): number {
  const step = Math.ceil(hours / TREND_STEPS);
  return TREND_SPANS.findLast((span) => Math.ceil(step / span) * span <= step * (4 / 3)) ?? 1;
}

function readTrend(
  database: Database,
  id: string,
  scope: Scope,
  since: number,
  now: number,
): Trend {
  const span = isEverything(scope) ? chooseSpan(hourOf(now) + 1 - hourOf(since)) : 1;
  const slotOf = (time: number): number => Math.floor(hourOf(time) / span);
  const end = slotOf(now) + 1;
  const slotsPerStep = Math.max(1, Math.ceil((end - slotOf(since)) / TREND_STEPS));
  const start = end - slotsPerStep * TREND_STEPS;
  const slots =
    span === 1
      ? `SELECT hour AS slot, count FROM hourly WHERE group_id = :id AND hour >= :sinceHour AND ${IN_SCOPE}`
      : 'SELECT slot, count FROM trend WHERE group_id = :id AND span = :span';
  // One value and not a row for each step, since rows are what the drivers are slow at.
  const sums = database.value<string>(
    `SELECT json_group_object(step, count) FROM (
       SELECT CAST(CAST((slot - :start) / :slotsPerStep AS INTEGER) AS TEXT) AS step, sum(count) AS count
       FROM (${slots}) WHERE slot >= :start GROUP BY step)`,
    { ...scope, id, span, start, slotsPerStep },
  )!;
  const byStep = JSON.parse(sums) as Record<number, number>;
  return {
    start: start * span * HOUR_MS,
    stepMs: slotsPerStep * span * HOUR_MS,
    counts: Array.from({ length: TREND_STEPS }, (_, step) => byStep[step] ?? 0),
  };
}

const OWN_FIGURES = `SELECT ${FIGURES.join()}, users, last_seen AS lastSeen FROM groups WHERE id = :id`;
const FIGURES_IN_SCOPE = `
  SELECT ${FIGURES.map((figure) => `total(${figure}) AS ${figure}`).join()}, max(last_seen) AS lastSeen,
    (SELECT count(DISTINCT user) FROM affected
     WHERE group_id = :id AND last_seen >= :sinceHour * ${HOUR_MS} AND ${IN_SCOPE}) AS users
  FROM hourly WHERE group_id = :id AND hour >= :sinceHour AND ${IN_SCOPE}`;

type Row = Omit<Group, 'recoveries' | 'trend'> & { recovered: number; outcomes: number };

/** A group with its figures. The trend reaches back to `trendSince` at least. */
export function readGroup(
  database: Database,
  id: string,
  scope: Scope,
  { trendSince, now }: { trendSince: number; now: number },
): Group | undefined {
  const [row] = database.all<Row>(
    `SELECT id, name, message, culprit, level, category, boundary, route, origin, status,
       first_seen AS firstSeen, ifnull(:release, release) AS release, figures.*
     FROM groups, (${isEverything(scope) ? OWN_FIGURES : FIGURES_IN_SCOPE}) AS figures
     WHERE id = :id AND groups.count > 0`,
    { ...scope, id },
  );
  if (!row) return undefined;
  const { recovered, outcomes, ...group } = row;
  const trend = readTrend(database, id, scope, trendSince, now);
  return { ...group, recoveries: { recovered, total: outcomes }, trend };
}
