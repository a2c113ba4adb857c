import type { ErrorReport } from '@firebreak/core';
import { GROUPING_VERSION, isNoise } from '@firebreak/report';
import type { Database } from '../sqlite/database';
import { readError, type StoredError } from '../stored-error';
import type { Arrival } from './alerts';
import { groupIdOf, settleGroup } from './groups';
import { indexError, reindexError } from './index-error';
import type { Deployment } from './releases';
import { checkRegression } from './status';
import { pairTwin } from './twins';

/** An error that only crawlers have met so far is new when a person meets it. */
const isOldNews = (database: Database, report: ErrorReport): boolean =>
  database.value('SELECT 1 FROM groups WHERE id = :id AND (count > noise OR decided_at)', {
    id: groupIdOf(report),
  }) !== undefined;

/** Joins the indexed error with its twin, and tells what it means for the group where it ends up. */
function conclude(
  database: Database,
  { seq, own: report, time }: StoredError,
  wasKnown: boolean,
): Arrival {
  pairTwin(database, seq, report, time);
  const [row] = database.all<Deployment & { groupId: string; time: number }>(
    'SELECT group_id AS groupId, release, environment, time FROM errors WHERE seq = :seq',
    { seq },
  );
  const { groupId, ...occurrence } = row!;
  if (!isNoise(report.category) && checkRegression(database, groupId, occurrence)) {
    return { groupId, report, change: 'regression' };
  }
  const isNew = !wasKnown && groupId === groupIdOf(report);
  return { groupId, report, change: isNew ? 'new' : undefined };
}

export function saveError(database: Database, stored: StoredError): Arrival {
  const wasKnown = isOldNews(database, stored.own);
  indexError(database, stored);
  return conclude(database, stored, wasKnown);
}

/** Puts a full report in the place of the reduced one of its id. Undefined if that is not what is stored. */
export function replaceReduced(
  database: Database,
  report: ErrorReport,
  body: string,
): Arrival | undefined {
  const seq = database.value(
    "SELECT seq FROM events WHERE id = :id AND type = 'error' AND body ->> 'reduced'",
    { id: report.id },
  );
  if (seq === undefined || report.reduced) return undefined;
  const wasKnown = isOldNews(database, report);
  database.run('UPDATE events SET body = :body WHERE seq = :seq', { seq, body });
  const { from } = reindexError(database, seq, GROUPING_VERSION);
  settleGroup(database, from);
  return conclude(database, readError(database, seq)!, wasKnown);
}
