import type { ErrorReport } from '@firebreak/core';
import { twinOf } from '@firebreak/report';
import type { Database } from '../sqlite/database';
import { parseStored } from '../sqlite/failure';
import { MINUTE_MS } from '../time';
import { settleGroup } from './groups';
import { reindexError } from './index-error';
import { label } from './label';

/** A key is the same for every failure with one message, so only time says which two belong together. */
const WINDOW_MS = 10 * MINUTE_MS;
const MAX_TWINS_AT_ONCE = 100;

interface Side {
  seq: number;
  id: string;
  unpaired: number;
}

const NEAR = `SELECT seq, id, unpaired FROM twins JOIN events USING (seq)
  WHERE key = :key AND side = :otherSide AND time BETWEEN :time - ${WINDOW_MS} AND :time + ${WINDOW_MS}`;

/** What a server error says of the bug, without what it says of its own request. */
function withoutRequest(server: ErrorReport): ErrorReport {
  const ofRequest = ['user', 'url', 'traceId', 'extra', 'contexts', 'breadcrumbs'];
  const entries = Object.entries(server).filter(([field]) => !ofRequest.includes(field));
  return Object.fromEntries(entries) as ErrorReport;
}

/**
 * The browser's event takes on the server's error and stands for the occurrence. If the server's has
 * none left to give, as when its repeats were dropped, the browser's is a further one of the same bug.
 */
function join(database: Database, server: Side, browser: Side): void {
  const body = database.value<string>('SELECT body FROM events WHERE seq = :seq', { ...server })!;
  const isPair = server.unpaired > 0;
  const update = (side: Side, partnerId: string | null, serverBody: string | null): void =>
    void database.run(
      `UPDATE twins SET unpaired = :unpaired, partner_id = :partnerId, server_body = :serverBody
       WHERE seq = :seq`,
      { ...side, partnerId, serverBody },
    );

  if (isPair) {
    server.unpaired = Math.max(0, server.unpaired - browser.unpaired);
    update({ ...browser, unpaired: 0 }, server.id, body);
    update(server, browser.id, null);
  } else {
    update(browser, null, JSON.stringify(withoutRequest(parseStored<ErrorReport>(body))));
  }
  const { from, to } = reindexError(database, browser.seq);
  if (isPair) reindexError(database, server.seq);
  if (from !== to) settleGroup(database, from);
}

/** Joins an indexed error with its twin, whichever of the two came first. */
export function pairTwin(database: Database, seq: number, report: ErrorReport, time: number): void {
  const twin = twinOf(report);
  if (!twin) return;
  const self: Side = { seq, id: report.id, unpaired: report.count };
  const otherSide = twin.side === 'server' ? 'browser' : 'server';
  const values = { ...self, time, otherSide, side: twin.side, key: label(twin.key) };
  const isNew = database.run(
    'INSERT OR IGNORE INTO twins VALUES (:seq, :key, :side, :time, :unpaired, NULL, NULL)',
    values,
  );
  if (!isNew) return;

  if (twin.side === 'browser') {
    const nearest = `${NEAR} ORDER BY unpaired = 0, abs(time - :time) LIMIT 1`;
    for (const server of database.all<Side>(nearest, values)) join(database, server, self);
    return;
  }
  const waiting = database.all<Side & { isExplained: number }>(
    `${NEAR.replace('SELECT', 'SELECT server_body IS NOT NULL AS isExplained,')} AND unpaired > 0
     ORDER BY abs(time - :time) LIMIT ${MAX_TWINS_AT_ONCE}`,
    values,
  );
  for (const { isExplained, ...browser } of waiting) {
    if (self.unpaired > 0 || !isExplained) join(database, self, browser);
  }
}
