import type { ErrorReport } from '@firebreak/core';
import { GROUPING_VERSION, regroup } from '@firebreak/report';
import type { Database } from '../sqlite/database';
import type { Writer } from '../sqlite/writer';
import { readError } from '../stored-error';
import { HOUR_MS } from '../time';
import { inheritAlerts } from '../write/alerts';
import { fit } from '../write/fit';
import {
  groupIdOf,
  hasStoredErrors,
  isKnownGroup,
  removeGroup,
  settleGroup,
} from '../write/groups';
import { reindexError, type Move } from '../write/index-error';
import { inheritDecision } from '../write/status';
import { copyTotals } from '../write/totals';
import { pairTwin } from '../write/twins';

export const ERRORS_PER_STEP = 25;

/** A stored error as it should now read. */
export interface Revision {
  seq: number;
  own: ErrorReport;
  server?: ErrorReport;
}

/** The last of a group's stored events has left, and all else that the group had follows that one. */
function mergeGroup(database: Database, { from, to }: Move): void {
  copyTotals(database, from, to);
  for (const sql of [
    `UPDATE groups SET first_seen = min(first_seen, (SELECT first_seen FROM groups WHERE id = :from))
     WHERE id = :to AND (SELECT count FROM groups WHERE id = :from) > 0`,
    'UPDATE feedback SET group_id = :to WHERE group_id = :from',
    'UPDATE former_ids SET group_id = :to WHERE group_id = :from',
    'INSERT OR REPLACE INTO former_ids VALUES (:from, :to)',
  ]) {
    database.run(sql, { from, to });
  }
  removeGroup(database, from);
}

/** A group that has lost its earliest events to another was first seen later. */
function correctFirstSeen(database: Database, id: string): void {
  database.run(
    `UPDATE groups SET first_seen = max(first_seen, earliest)
     FROM (SELECT min(time) AS earliest FROM errors WHERE group_id = :id)
     WHERE id = :id AND earliest / ${HOUR_MS} <= (SELECT min(hour) FROM hourly WHERE group_id = :id)`,
    { id },
  );
}

/** Stores the revisions. Where they change an error's group, its status goes with it. */
export function applyRevisions(database: Database, revisions: Revision[]): void {
  const moves = new Map<string, Move>();
  const created = new Set<string>();
  for (const { seq, own, server } of revisions) {
    const isStored = database.run('UPDATE events SET body = :body WHERE seq = :seq AND id = :id', {
      ...{ seq, id: own.id },
      body: fit(own).body,
    });
    if (!isStored) continue;
    if (server) {
      const body = fit(server).body;
      database.run('UPDATE twins SET server_body = :body WHERE seq = :seq', { seq, body });
    }
    const groupId = groupIdOf(server ?? own);
    if (!isKnownGroup(database, groupId)) created.add(groupId);
    const move = reindexError(database, seq, GROUPING_VERSION);
    if (move.from !== move.to) moves.set(JSON.stringify(move), move);
  }

  for (const { from, to } of moves.values()) {
    inheritDecision(database, from, to);
    inheritAlerts(database, from, to, created.has(to));
  }
  const lastMoves = new Map([...moves.values()].map((move) => [move.from, move]));
  for (const move of lastMoves.values()) {
    if (!hasStoredErrors(database, move.from)) {
      mergeGroup(database, move);
    } else {
      settleGroup(database, move.from);
      correctFirstSeen(database, move.from);
    }
  }
}

function regroupSome(database: Database): number {
  const errors = database
    .column(`SELECT seq FROM errors WHERE grouping < :current LIMIT ${ERRORS_PER_STEP}`, {
      current: GROUPING_VERSION,
    })
    .map((seq) => readError(database, seq)!);
  applyRevisions(
    database,
    errors.map(({ seq, own, server }) => ({
      seq,
      own: regroup(own),
      server: server && regroup(server),
    })),
  );
  for (const { seq, own, time } of errors) pairTwin(database, seq, own, time);
  return errors.length;
}

/**
 * Regroups the errors that an earlier release grouped, from their stored frames. Each is marked as
 * it is done, so that a restart goes on from there. Resolves with their number.
 */
export async function regroupOutdated(database: Database, writer: Writer): Promise<number> {
  const outdated = 'SELECT count(*) FROM errors WHERE grouping < :current';
  const total = database.value(outdated, { current: GROUPING_VERSION })!;
  if (total > 0) await writer.writeInSteps(() => regroupSome(database) > 0);
  return total;
}
