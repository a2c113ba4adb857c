import { GROUPING_VERSION, isFromServer, isNoise } from '@firebreak/report';
import { impactOf } from '../../impact';
import type { Database } from '../sqlite/database';
import { readError, reportOf, type StoredError } from '../stored-error';
import { saveFacets } from './facets';
import { groupIdOf, nameGroup } from './groups';
import { label, userLabel } from './label';
import { saveMissingMaps } from './missing-maps';
import { saveSize } from './sizes';
import { addToTotals, takeFromTotals } from './totals';

/** An anonymous page load counts as one user. A server or a crawler is none, and a twin has its own. */
function countedUser(stored: StoredError): string {
  const { user, sessionId, category } = reportOf(stored);
  if (stored.paired || category === 'bot') return '';
  return (
    userLabel(user) ||
    (isFromServer(stored.own) ? '' : `visit ${label(sessionId || stored.own.id)}`)
  );
}

/** Writes all that is derived from a stored error, and returns its group. */
export function indexError(
  database: Database,
  stored: StoredError,
  grouping = GROUPING_VERSION,
): string {
  const report = reportOf(stored);
  const { seq, time, userAgent, paired = 0 } = stored;
  const groupId = groupIdOf(report);
  const count = report.count - paired;
  nameGroup(database, groupId, report, time);
  database.run(
    `INSERT INTO errors VALUES (:seq, :groupId, :time, :count, :user, :release, :environment,
       :grouping, :impact, (SELECT max(recovered) FROM recoveries WHERE error_id = :id), :botSession)`,
    {
      ...{ seq, groupId, time, count, grouping },
      id: report.id,
      user: countedUser(stored),
      release: label(report.release),
      environment: label(report.environment),
      impact: isNoise(report.category) ? 'noise' : (impactOf(report) ?? null),
      botSession: report.category === 'bot' ? label(report.sessionId) : null,
    },
  );
  addToTotals(database, seq);
  if (count > 0) saveFacets(database, { seq, groupId, userAgent }, report);
  saveMissingMaps(database, seq, report);
  saveSize(database, seq, groupId);
  database.run('UPDATE feedback SET group_id = :groupId WHERE error_id = :id', {
    groupId,
    id: report.id,
  });
  return groupId;
}

/** The groups of an error before and after a change, which may be the same. */
export interface Move {
  from: string;
  to: string;
}

/** For an error whose body or twin has changed. The caller settles the group that it left. */
export function reindexError(database: Database, seq: number, grouping?: number): Move {
  const stored = readError(database, seq)!;
  const [before] = database.all<{ groupId: string; grouping: number }>(
    'SELECT group_id AS groupId, grouping FROM errors WHERE seq = :seq',
    { seq },
  );
  takeFromTotals(database, seq);
  for (const table of ['errors', 'sizes']) {
    database.run(`DELETE FROM ${table} WHERE seq = :seq`, { seq });
  }
  return { from: before!.groupId, to: indexError(database, stored, grouping ?? before!.grouping) };
}

/** A boundary that gave up may still be reset later, and then the failure counts as recovered. */
export function countRecovery(database: Database, errorId: string, recovered: number): void {
  const seq = database.value('SELECT seq FROM events JOIN errors USING (seq) WHERE id = :errorId', {
    errorId,
  });
  if (seq === undefined) return;
  takeFromTotals(database, seq);
  database.run(
    'UPDATE errors SET recovered = max(ifnull(recovered, 0), :recovered) WHERE seq = :seq',
    { seq, recovered },
  );
  addToTotals(database, seq);
}
