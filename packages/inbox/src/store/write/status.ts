import type { Database } from '../sqlite/database';
import { compareReleases, newestReleaseOf, successorsOf, type Deployment } from './releases';
import { isRolledBack } from './rollback';

/** 'resolved-in-next-release' also bears with the current release, until the fix is deployed. */
export type Decision = 'open' | 'ignored' | 'resolved' | 'resolved-in-next-release';

/** False when there is no such group. */
export function decide(database: Database, id: string, decision: Decision, now: number): boolean {
  const awaitsRelease = decision === 'resolved-in-next-release';
  const changed = database.run(
    `UPDATE groups SET status = :status, decided_at = :now, broken_release = :brokenRelease,
       awaits_release = :awaitsRelease WHERE id = :id`,
    {
      ...{ id, now, awaitsRelease: Number(awaitsRelease) },
      status: awaitsRelease ? 'resolved' : decision,
      brokenRelease: newestReleaseOf(database, id),
    },
  );
  return changed > 0;
}

interface Resolved {
  id: string;
  decidedAt: number;
  brokenRelease: string;
  awaitsRelease: number;
}

/** Whether it comes from a release that had the bug, and that is to be or has been replaced. */
function isExpected(database: Database, resolved: Resolved, occurrence: Deployment): boolean {
  const { brokenRelease, awaitsRelease } = resolved;
  if (!occurrence.release || !brokenRelease) return false;
  if (compareReleases(database, occurrence.release, brokenRelease) > 0) return false;
  const release = awaitsRelease ? brokenRelease : occurrence.release;
  const newer = successorsOf(database, { ...occurrence, release });
  if (newer.length === 0) return Boolean(awaitsRelease);
  return !isRolledBack(database, resolved, occurrence, newer);
}

/**
 * Reopens a resolved group for an occurrence that disproves the fix, and says whether it did. One
 * that happened before the resolving doesn't, nor one from a tab on a release that had the bug and
 * has since been replaced, unless that was rolled back.
 */
export function checkRegression(
  database: Database,
  id: string,
  occurrence: Deployment & { time: number },
): boolean {
  const [resolved] = database.all<Resolved>(
    `SELECT id, decided_at AS decidedAt, broken_release AS brokenRelease,
       awaits_release AS awaitsRelease
     FROM groups WHERE id = :id AND status = 'resolved' AND decided_at <= :time`,
    { id, time: occurrence.time },
  );
  if (!resolved || isExpected(database, resolved, occurrence)) return false;
  database.run("UPDATE groups SET status = 'regressed' WHERE id = :id", { id });
  return true;
}

/** When events change group, the later of the two groups' decisions holds, if the events bear it out. */
export function inheritDecision(database: Database, from: string, to: string): void {
  database.run(
    `UPDATE groups SET (status, decided_at, broken_release, awaits_release) =
       (iif(source.status = 'regressed', 'resolved', source.status),
        source.decided_at, source.broken_release, source.awaits_release)
     FROM (SELECT * FROM groups WHERE id = :from) AS source
     WHERE groups.id = :to AND source.decided_at > ifnull(groups.decided_at, -1)`,
    { from, to },
  );
  const since = database.all<Deployment & { time: number }>(
    `SELECT hourly.release, environment, max(hourly.last_seen) AS time
     FROM groups JOIN hourly ON group_id = id
     WHERE id = :to AND status = 'resolved' AND hourly.last_seen >= decided_at
       AND hourly.count > hourly.noise GROUP BY 1, 2`,
    { to },
  );
  for (const occurrence of since) checkRegression(database, to, occurrence);
}
