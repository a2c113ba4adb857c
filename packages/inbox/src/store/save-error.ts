import type { ErrorReport, Frame } from '@firebreak/core';
import type { Database } from './database';

const MAX_TITLE_LENGTH = 500;

/** What every indexed row knows about its event. */
export type Origin = {
  seq: number;
  time: number;
  /** The user's id, email or name; '' for a visitor who has none. */
  user: string;
  release: string;
  environment: string;
};

function describeSite(frames: Frame[] = []): string {
  const frame = frames.find(({ inApp }) => inApp) ?? frames.find(({ file }) => file);
  const place = frame?.file && [frame.file, frame.line].filter(Boolean).join(':');
  return [frame?.function, place].filter(Boolean).join(' · ');
}

function headline(report: ErrorReport) {
  const { name, message, frames, reactError } = report.exceptions[0]!;
  const fit = (text = ''): string => text.slice(0, MAX_TITLE_LENGTH);
  const fields = {
    name: fit(name),
    message: fit(reactError?.explanation ?? message),
    culprit: fit(describeSite(frames) || describeSite(report.componentFrames)),
    category: fit(report.category),
    boundary: fit(report.boundary),
  };
  const components = fit(report.componentFrames?.map((frame) => frame.function).join(' '));
  const searchText = [...Object.values(fields), fit(message), components].join('\n').toLowerCase();
  return { ...fields, searchText, level: report.level };
}

/** The latest event names a group. Only one that happened after the resolving is a regression. */
function updateGroup(database: Database, id: string, report: ErrorReport, origin: Origin): void {
  const { time, release } = origin;
  database.run(
    `INSERT INTO groups
       (id, name, message, culprit, level, category, boundary, release, search_text, first_seen, last_seen)
     VALUES
       (:id, :name, :message, :culprit, :level, :category, :boundary, :release, :searchText, :time, :time)
     ON CONFLICT DO UPDATE SET
       (name, message, culprit, level, category, boundary, release, search_text, last_seen) =
       (:name, :message, :culprit, :level, :category, :boundary, :release, :searchText, :time)
     WHERE :time >= last_seen`,
    { id, time, release, ...headline(report) },
  );
  database.run(
    `UPDATE groups SET
       first_seen = min(first_seen, :time),
       status = iif(status = 'resolved' AND :time >= resolved_at, 'regressed', status)
     WHERE id = :id`,
    { id, time },
  );
}

export function saveError(database: Database, report: ErrorReport, origin: Origin): void {
  const groupId = report.groupId ?? 'ungrouped';
  updateGroup(database, groupId, report, origin);
  database.run(
    'INSERT INTO errors VALUES (:seq, :groupId, :time, :count, :user, :release, :environment)',
    { ...origin, groupId, count: report.count, user: origin.user || `visit ${report.sessionId}` },
  );
  for (const table of ['recoveries', 'feedback']) {
    database.run(`UPDATE ${table} SET group_id = :groupId WHERE error_id = :id`, {
      groupId,
      id: report.id,
    });
  }
}
