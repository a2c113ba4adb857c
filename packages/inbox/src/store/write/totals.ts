import { FIGURES } from '../schema/version-2-totals';
import type { Database } from '../sqlite/database';
import { HOUR_MS } from '../time';

const LATEST = `last_seen = max(last_seen, excluded.last_seen),
  received_at = max(received_at, excluded.received_at)`;

const addToHourly = (rows: string): string =>
  `INSERT INTO hourly (group_id, hour, release, environment, last_seen, received_at, ${FIGURES.join()})
   ${rows} ON CONFLICT DO UPDATE SET
   ${FIGURES.map((figure) => `${figure} = ${figure} + excluded.${figure}`).join()}, ${LATEST}`;

const addToAffected = (rows: string): string =>
  `INSERT INTO affected (group_id, user, release, environment, last_seen, received_at, events)
   ${rows} ON CONFLICT DO UPDATE SET events = events + excluded.events, ${LATEST}`;

const COUNTED_ERROR = 'FROM errors JOIN events USING (seq) WHERE seq = :seq AND count > 0';

const TALLY_HOUR = addToHourly(
  `SELECT group_id, time / ${HOUR_MS}, release, environment, time, received_at, :sign * count,
     :sign * count * (impact IS 'broken'), :sign * count * (impact IS 'uncaught'),
     :sign * count * (impact IS 'noise'), :sign * (recovered IS NOT NULL), :sign * (recovered IS 1) ${COUNTED_ERROR}`,
);
const TALLY_USER = addToAffected(
  `SELECT group_id, user, release, environment, time, received_at, :sign ${COUNTED_ERROR} AND user != ''`,
);

/** Adds a row of `errors` to its group's totals. They stay when the event is evicted. */
export function addToTotals(database: Database, seq: number): void {
  for (const sql of [TALLY_HOUR, TALLY_USER]) database.run(sql, { seq, sign: 1 });
}

/** For an error that is about to change, or that must not have counted. */
export function takeFromTotals(database: Database, seq: number): void {
  for (const sql of [TALLY_HOUR, TALLY_USER]) database.run(sql, { seq, sign: -1 });
  database.run(
    `DELETE FROM hourly WHERE count <= 0
     AND (group_id, hour) = (SELECT group_id, time / ${HOUR_MS} FROM errors WHERE seq = :seq)`,
    { seq },
  );
  database.run(
    `DELETE FROM affected WHERE events <= 0
     AND (group_id, user) = (SELECT group_id, user FROM errors WHERE seq = :seq)`,
    { seq },
  );
}

export function clearTotals(database: Database, groupId: string): void {
  for (const table of ['hourly', 'affected']) {
    database.run(`DELETE FROM ${table} WHERE group_id = :groupId`, { groupId });
  }
}

/** Adds what `from` still counts, its evicted events, to the group that it has merged into. */
export function copyTotals(database: Database, from: string, to: string): void {
  const rest = 'release, environment, last_seen, received_at';
  for (const sql of [
    addToHourly(`SELECT :to, hour, ${rest}, ${FIGURES.join()} FROM hourly WHERE group_id = :from`),
    addToAffected(`SELECT :to, user, ${rest}, events FROM affected WHERE group_id = :from`),
  ]) {
    database.run(sql, { from, to });
  }
}
