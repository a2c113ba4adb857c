import type { ErrorReport } from '@firebreak/core';
import { isNoise, twinOf } from '@firebreak/report';
import type { Database } from '../sqlite/database';
import { readLatestError, reportOf } from '../stored-error';
import { DAY_MS, hourOf } from '../time';

/** A spike is this many times a group's usual rate. */
const SPIKE_FACTOR = 10;
/** This hour and the one before, so that a burst across the hour counts whole. */
const RECENT_HOURS = 2;
const USUAL_HOURS = 24;
/** How long a report that says little waits for the one that will replace it. */
const BETTER_REPORT_WAIT_MS = 15_000;

export const DEFAULT_SPIKE_EVENTS = 100;

export type AlertKind = 'new' | 'regression' | 'spike';

export interface Alert {
  kind: AlertKind;
  groupId: string;
  /** The group's latest event. */
  report: ErrorReport;
  /** Occurrences in the last two hours. */
  recent: number;
}

function readRates(database: Database, id: string, now: number) {
  const recentStart = hourOf(now) + 1 - RECENT_HOURS;
  const [rates] = database.all<{ recent: number; before: number; firstHour: number }>(
    `SELECT total(count - noise) FILTER (WHERE hour >= :recentStart) AS recent,
       total(count - noise) FILTER (WHERE hour < :recentStart) AS before,
       (SELECT min(hour) FROM hourly WHERE group_id = :id) AS firstHour
     FROM hourly WHERE group_id = :id AND hour >= :recentStart - ${USUAL_HOURS}`,
    { id, recentStart },
  );
  const { recent, before, firstHour } = rates!;
  const hoursBefore = Math.min(USUAL_HOURS, Math.max(1, recentStart - firstHour));
  return { recent, usual: (before / hoursBefore) * RECENT_HOURS };
}

function startsToSpike(database: Database, id: string, minEvents: number, now: number): boolean {
  const mayAlert = database.value(
    `SELECT 1 FROM groups WHERE id = :id AND status IN ('open', 'regressed')
     AND count >= :minEvents AND spiked_at <= :now - ${DAY_MS}`,
    { id, minEvents, now },
  );
  if (!mayAlert) return false;
  const { recent, usual } = readRates(database, id, now);
  if (recent < Math.max(minEvents, usual * SPIKE_FACTOR)) return false;
  database.run('UPDATE groups SET spiked_at = :now WHERE id = :id', { id, now });
  return true;
}

export interface Arrival {
  groupId: string;
  report: ErrorReport;
  change?: 'new' | 'regression';
}

/** In the batch's own transaction, so that each is raised once, even across a restart. */
export function raiseAlerts(
  database: Database,
  { groupId, report, change }: Arrival,
  spikeEvents: number,
  now: number,
): void {
  if (report.level === 'info' || isNoise(report.category)) return;
  const mayBeReplaced = report.reduced || twinOf(report)?.side === 'browser';
  const dueAt = now + (mayBeReplaced ? BETTER_REPORT_WAIT_MS : 0);
  const spike = startsToSpike(database, groupId, spikeEvents, now) ? 'spike' : undefined;
  for (const kind of [change, spike].filter((it) => it !== undefined)) {
    database.run('INSERT OR IGNORE INTO alerts VALUES (:groupId, :kind, :dueAt)', {
      ...{ groupId, kind, dueAt },
    });
  }
}

/** A bug that has only changed its group is news just once, under whichever group is first to tell. */
export function inheritAlerts(database: Database, from: string, to: string, isNew: boolean): void {
  const values = { from, to };
  database.run(
    `UPDATE OR REPLACE alerts SET kind = 'regression' WHERE group_id = :to AND kind = 'new'
     AND (SELECT status FROM groups WHERE id = :to) = 'regressed'`,
    values,
  );
  database.run(
    isNew
      ? 'UPDATE OR IGNORE alerts SET group_id = :to WHERE group_id = :from'
      : `DELETE FROM alerts WHERE group_id = :to AND kind = 'new'
         AND NOT EXISTS (SELECT 1 FROM alerts WHERE group_id = :from AND kind = 'new')`,
    values,
  );
  database.run(
    `UPDATE groups SET spiked_at = max(spiked_at, (SELECT spiked_at FROM groups WHERE id = :from))
     WHERE id = :to`,
    values,
  );
}

const DUE = 'FROM alerts WHERE due_at <= :now';

export const hasDueAlerts = (database: Database, now: number): boolean =>
  database.value(`SELECT 1 ${DUE} LIMIT 1`, { now }) !== undefined;

/** Removes and returns the alerts that are due. */
export function takeAlerts(database: Database, now: number): Alert[] {
  const rows = database.all<{ rowid: number; groupId: string; kind: AlertKind }>(
    `SELECT rowid, group_id AS groupId, kind ${DUE} ORDER BY rowid LIMIT 200`,
    { now },
  );
  return rows.flatMap(({ rowid, groupId, kind }) => {
    database.run('DELETE FROM alerts WHERE rowid = :rowid', { rowid });
    const latest = readLatestError(database, groupId);
    const { recent } = readRates(database, groupId, now);
    return latest ? { kind, groupId, recent, report: reportOf(latest) } : [];
  });
}
