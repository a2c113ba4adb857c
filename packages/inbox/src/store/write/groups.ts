import type { ErrorReport } from '@firebreak/core';
import { isFromServer, siteOf, titleOf } from '@firebreak/report';
import type { Database } from '../sqlite/database';
import { readLatestError, reportOf } from '../stored-error';
import { label } from './label';
import { clearTotals } from './totals';

const MAX_TITLE_LENGTH = 500;

const TEXT_COLUMNS =
  'name, message, culprit, level, category, boundary, release, route, origin, search_text';
const TEXT_VALUES = TEXT_COLUMNS.replace(/\w+/g, ':$&');

/** With nothing of the app's to name, a library's frame is better than none. */
function findCulprit(report: ErrorReport): string {
  const { exceptions, componentFrames = [] } = report;
  const frames = [...exceptions.flatMap(({ frames = [] }) => frames), ...componentFrames];
  const frame = siteOf(report) ?? frames.find(({ file }) => file);
  const place = frame?.file && [frame.file, frame.line].filter(Boolean).join(':');
  return [frame?.function, place].filter(Boolean).join(' · ');
}

function headline(report: ErrorReport) {
  const fit = (text?: string | number | boolean): string => label(text, MAX_TITLE_LENGTH);
  const title = titleOf(report);
  const fields = {
    name: fit(title.name),
    message: fit(title.message),
    culprit: fit(findCulprit(report)),
    category: fit(report.category),
    boundary: fit(report.boundary),
    route: fit(report.tags?.route),
  };
  const searchable = [
    `${fields.name}:`,
    ...Object.values(fields),
    ...report.exceptions.slice(0, 3).map((it) => fit(`${it.name}: ${it.message}`)),
    fit(report.request?.url),
    fit(report.componentFrames?.map((frame) => frame.function).join(' ')),
  ];
  return {
    ...fields,
    level: report.level,
    release: label(report.release),
    origin: report.reduced ? 'reduced' : isFromServer(report) ? 'server' : '',
    search_text: searchable.join('\n').toLowerCase(),
  };
}

export const groupIdOf = ({ groupId }: ErrorReport): string => groupId ?? 'ungrouped';

export const isKnownGroup = (database: Database, id: string): boolean =>
  database.value('SELECT 1 FROM groups WHERE id = :id', { id }) !== undefined;

/** Whether a row, or with the prefix ':' the event at hand, says little of what people meet. */
const isWeak = (prefix = ''): string =>
  `(${prefix}origin = 'reduced' OR ${prefix}category IN ('bot', 'third-party'))`;

/** Creates the group if need be. Its latest event names it, and a weak one only where all are weak. */
export function nameGroup(database: Database, id: string, report: ErrorReport, time: number): void {
  database.run(
    `INSERT INTO groups (id, first_seen, last_seen, ${TEXT_COLUMNS})
     VALUES (:id, :time, :time, ${TEXT_VALUES})
     ON CONFLICT DO UPDATE SET (${TEXT_COLUMNS}) = (${TEXT_VALUES})
     WHERE search_text = '' OR iif(${isWeak()} = ${isWeak(':')}, :time >= last_seen, ${isWeak()})`,
    { id, time, ...headline(report) },
  );
  database.run(
    `UPDATE groups SET first_seen = min(first_seen, :time), last_seen = max(last_seen, :time)
     WHERE id = :id AND :time NOT BETWEEN first_seen AND last_seen`,
    { id, time },
  );
}

/** Its stored events must be gone already. */
export function removeGroup(database: Database, id: string): void {
  clearTotals(database, id);
  database.run('DELETE FROM groups WHERE id = :id', { id });
}

export const hasStoredErrors = (database: Database, id: string): boolean =>
  database.value('SELECT 1 FROM errors WHERE group_id = :id LIMIT 1', { id }) !== undefined;

/**
 * Brings a group up to date after it has lost events, whose text it then no longer holds. One that
 * has nothing left goes, unless it is resolved or ignored: that must hold when it comes back.
 */
export function settleGroup(database: Database, id: string, forgetText = false): void {
  const latest = readLatestError(database, id);
  const isEmpty = !database.value('SELECT count FROM groups WHERE id = :id', { id });
  if (latest || isEmpty || forgetText) {
    database.run(
      `UPDATE groups SET name = '', message = '', culprit = '', route = '', search_text = '',
         last_seen = ifnull((SELECT max(last_seen) FROM hourly WHERE group_id = :id), last_seen)
       WHERE id = :id`,
      { id },
    );
  }
  if (latest) nameGroup(database, id, reportOf(latest), latest.time);
  if (!isEmpty || hasStoredErrors(database, id)) return;
  clearTotals(database, id);
  database.run('UPDATE groups SET users = 0 WHERE id = :id', { id });
  database.run("DELETE FROM groups WHERE id = :id AND status IN ('open', 'regressed')", { id });
}
