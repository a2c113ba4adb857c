import type { Database } from '../sqlite/database';
import type { Deployment } from './releases';

/** One or two may be tabs that were left open. */
const PAGE_LOADS_OF_A_ROLLBACK = 3;
const MAX_ERRORS_READ = 30;
const IS_OF_NO_PAGE = `body ->> 'sessionId' = ''
  OR 'server' IN (body ->> '$.tags.side', body ->> '$.tags.runtime')`;

/** When the releases that replaced a broken one were in use, by their events. */
interface Span {
  firstSeen: number;
  lastHeard: number;
  lastPageLoad: number;
}

interface PageLoad {
  firstSign: number;
  lastError: number;
  /** Known with `releaseHealth()`. */
  openedAt: number | null;
}

function readSpan(database: Database, newer: string[], environment: string): Span {
  const [span] = database.all<Span>(
    `SELECT min(first_seen) AS firstSeen, max(received_at) AS lastHeard,
       ifnull(max((SELECT ifnull(body ->> 'startedAt', time) FROM sizes JOIN sessions USING (seq)
         JOIN events USING (seq) WHERE sizes.type = 'session' AND bucket = releases.release
           AND body ->> 'status' = 'started' ORDER BY sizes.seq DESC LIMIT 1)), 0) AS lastPageLoad
     FROM releases WHERE environment = :environment
       AND release IN (SELECT value FROM json_each(:newer))`,
    { environment, newer: JSON.stringify(newer) },
  );
  return span!;
}

/** Those that met the error of late. A server has no old tabs, so each of its errors counts as one. */
function readPageLoads(database: Database, groupId: string, deployment: Deployment): PageLoad[] {
  return database.all<PageLoad>(
    `WITH latest AS (
       SELECT time, iif(${IS_OF_NO_PAGE}, id, body ->> 'sessionId') AS page,
         min(time, ifnull(nullif(body ->> '$.breadcrumbs[0].timestamp', 0), time)) AS sign
       FROM errors JOIN events USING (seq)
       WHERE group_id = :groupId AND release = :release AND environment = :environment
       ORDER BY time DESC LIMIT ${MAX_ERRORS_READ})
     SELECT min(sign) AS firstSign, max(time) AS lastError,
       (SELECT min(ifnull(body ->> 'startedAt', sessions.time)) FROM sessions JOIN events USING (seq)
         WHERE release = :release AND session_id = page) AS openedAt
     FROM latest GROUP BY page`,
    { groupId, release: deployment.release, environment: deployment.environment },
  );
}

/**
 * Whether a release that `newer` ones replaced is being served again. Old tabs go on failing too,
 * so it takes a page that was opened after the last one of a newer release or, where that is not
 * known, several pages since anything was heard of one.
 */
export function isRolledBack(
  database: Database,
  group: { id: string; decidedAt: number },
  deployment: Deployment,
  newer: string[],
): boolean {
  const { firstSeen, lastHeard, lastPageLoad } = readSpan(database, newer, deployment.environment);
  const pages = readPageLoads(database, group.id, deployment).filter(
    ({ lastError }) => lastError >= group.decidedAt,
  );
  const replacedAt = Math.max(firstSeen, lastPageLoad);
  if (pages.some(({ openedAt }) => openedAt !== null && openedAt > replacedAt)) return true;
  const mayBeNew = pages.filter(
    ({ openedAt, firstSign, lastError }) =>
      openedAt === null && firstSign >= firstSeen && lastError >= lastHeard,
  );
  return mayBeNew.length >= PAGE_LOADS_OF_A_ROLLBACK;
}
