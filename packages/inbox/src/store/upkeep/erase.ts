import type { Database } from '../sqlite/database';
import type { Writer } from '../sqlite/writer';
import { isKnownGroup, removeGroup, settleGroup } from '../write/groups';
import { takeFromTotals } from '../write/totals';
import { findUser } from './find-user';

const EVENTS_PER_STEP = 100;

/** Deletes an event with what was sent about it, and its server twin. Returns how many went. */
function eraseEvent(database: Database, id: string): number {
  const seqs = database.column(
    `SELECT seq FROM events WHERE id = :id
     UNION SELECT seq FROM recoveries WHERE error_id = :id
     UNION SELECT seq FROM feedback WHERE error_id = :id
     UNION SELECT server.seq FROM events AS browser JOIN twins USING (seq)
       JOIN events AS server ON server.id = partner_id JOIN errors ON errors.seq = server.seq
       WHERE browser.id = :id AND side = 'browser' AND errors.count = 0`,
    { id },
  );
  for (const seq of seqs) {
    takeFromTotals(database, seq);
    database.run('DELETE FROM events WHERE seq = :seq', { seq });
  }
  return seqs.length;
}

/** Deleted rows are overwritten in the file, but the write-ahead log still holds their earlier pages. */
function clearLog(database: Database): void {
  database.all('PRAGMA wal_checkpoint(TRUNCATE)');
}

/** Erases all that is stored of one user. Resolves with the number of events. */
export async function eraseUser(database: Database, writer: Writer, name: string): Promise<number> {
  const { eventIds, labels } = await findUser(database, name);
  let [done, erased] = [0, 0];
  await writer.writeInSteps(() => {
    const ids = eventIds.slice(done, done + EVENTS_PER_STEP);
    const isLast = ids.length < EVENTS_PER_STEP;
    const values = { ids: JSON.stringify(ids), labels: JSON.stringify(isLast ? labels : []) };
    const ofUser = 'FROM affected WHERE user IN (SELECT value FROM json_each(:labels))';
    const groupIds = database.column<string>(
      `SELECT group_id FROM errors JOIN events USING (seq) WHERE id IN (SELECT value FROM json_each(:ids))
       ${isLast ? `UNION SELECT group_id ${ofUser}` : 'GROUP BY 1'}`,
      values,
    );
    for (const id of ids) erased += eraseEvent(database, id);
    if (isLast) database.run(`DELETE ${ofUser}`, values);
    // A group's title may quote this user's event.
    for (const id of groupIds) settleGroup(database, id, true);
    done += ids.length;
    return !isLast;
  });
  clearLog(database);
  return erased;
}

/** Deletes a group with its events, totals and status. Resolves with false if there is none. */
export async function deleteGroup(
  database: Database,
  writer: Writer,
  id: string,
): Promise<boolean> {
  if (!isKnownGroup(database, id)) return false;
  await writer.writeInSteps(() => {
    const eventIds = database.column<string>(
      `SELECT id FROM events WHERE seq IN (SELECT seq FROM errors WHERE group_id = :id
         UNION ALL SELECT seq FROM feedback WHERE group_id = :id LIMIT ${EVENTS_PER_STEP})`,
      { id },
    );
    for (const eventId of eventIds) eraseEvent(database, eventId);
    if (eventIds.length === 0) removeGroup(database, id);
    return eventIds.length > 0;
  });
  clearLog(database);
  return true;
}
