import type { ErrorReport } from '@firebreak/core';
import type { Database } from './sqlite/database';
import { parseStored } from './sqlite/failure';

export interface StoredError {
  seq: number;
  /** When it happened, by the inbox's clock. */
  time: number;
  userAgent?: string;
  /** As it came. */
  own: ErrorReport;
  /** The server error that this one is the browser's twin of. */
  server?: ErrorReport;
  /** Of a server error: the occurrences that browser twins stand for, and so are not counted here. */
  paired?: number;
}

/** The server knows what failed, and the browser knows who saw it and what they did before. */
export function reportOf({ own, server }: Pick<StoredError, 'own' | 'server'>): ErrorReport {
  if (!server) return own;
  const { exceptions, groupId, fingerprint, category } = server;
  return {
    ...own,
    ...{ exceptions, groupId, fingerprint, category },
    reduced: undefined,
    user: own.user ?? server.user,
    release: server.release ?? own.release,
    environment: server.environment ?? own.environment,
    request: server.request ?? own.request,
    traceId: server.traceId ?? own.traceId,
    tags: { ...own.tags, ...server.tags },
    contexts: { ...server.contexts, ...own.contexts },
    extra: { ...server.extra, ...own.extra },
    debugIds: { ...own.debugIds, ...server.debugIds },
  };
}

interface Row {
  time: number;
  body: string;
  userAgent: string | null;
  side: string | null;
  unpaired: number | null;
  serverBody: string | null;
}

export function readError(database: Database, seq: number): StoredError | undefined {
  const [row] = database.all<Row>(
    `SELECT errors.time, body, user_agent AS userAgent, side, unpaired, server_body AS serverBody
     FROM errors JOIN events USING (seq) LEFT JOIN twins USING (seq) WHERE seq = :seq`,
    { seq },
  );
  if (!row) return undefined;
  const own = parseStored<ErrorReport>(row.body);
  return {
    seq,
    own,
    time: row.time,
    userAgent: row.userAgent ?? undefined,
    server: row.serverBody === null ? undefined : parseStored<ErrorReport>(row.serverBody),
    paired: row.side === 'server' ? own.count - row.unpaired! : undefined,
  };
}

/** A server error that its twins stand for is the group's latest only when they have been evicted. */
export function readLatestError(database: Database, groupId: string): StoredError | undefined {
  const latest = (condition: string): number | undefined =>
    database.value(
      `SELECT seq FROM errors WHERE group_id = :groupId AND ${condition}
       ORDER BY time DESC, seq DESC LIMIT 1`,
      { groupId },
    );
  const seq = latest('count > 0') ?? latest('count = 0');
  return seq === undefined ? undefined : readError(database, seq);
}
