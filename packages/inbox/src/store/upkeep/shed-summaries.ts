import type { Database } from '../sqlite/database';
import { removeGroup } from '../write/groups';

const MAX_ROWS_PER_STEP = 5000;
/** A table below this share of the allowed size is not worth what its rows say. */
const LEAST_SHARE = 0.1;

const largestGroupIn = (database: Database, table: string): string =>
  database.value<string>(
    `SELECT group_id FROM ${table} GROUP BY 1 ORDER BY count(*) DESC LIMIT 1`,
  )!;

/** Groups without stored events: first those that nobody has decided on, the rarest and the oldest. */
function shedGroups(database: Database, rows: number): number {
  const ids = database.column<string>(
    `SELECT id FROM groups WHERE NOT EXISTS (SELECT 1 FROM errors WHERE group_id = groups.id)
     ORDER BY decided_at IS NOT NULL, count, last_seen LIMIT :rows`,
    { rows },
  );
  for (const id of ids) removeGroup(database, id);
  return ids.length;
}

/** The group keeps its number of users, and only forgets who the earliest were. */
function shedUsers(database: Database, rows: number): number {
  const id = largestGroupIn(database, 'affected');
  const users = database.value('SELECT users FROM groups WHERE id = :id', { id }) ?? 0;
  const shed = database.run(
    `DELETE FROM affected WHERE group_id = :id AND user IN
       (SELECT user FROM affected WHERE group_id = :id ORDER BY last_seen LIMIT :rows)`,
    { id, rows },
  );
  database.run('UPDATE groups SET users = :users WHERE id = :id', { id, users });
  return shed;
}

const shedHours = (database: Database, rows: number): number =>
  database.run(
    `DELETE FROM hourly WHERE (group_id, hour, release, environment) IN
       (SELECT group_id, hour, release, environment FROM hourly WHERE group_id = :id LIMIT :rows)`,
    { id: largestGroupIn(database, 'hourly'), rows },
  );

const shedReleases = (database: Database, rows: number): number =>
  database.run(
    `DELETE FROM releases WHERE (release, environment) IN
       (SELECT release, environment FROM releases ORDER BY received_at LIMIT :rows)`,
    { rows },
  );

const DEPLOYMENT_BYTES = 'octet_length(release) + octet_length(environment)';

/** Each table with about the bytes of one row, its indexes included. */
const SUMMARIES = [
  { table: 'groups', bytes: '300 + 2 * octet_length(search_text)', shed: shedGroups },
  { table: 'affected', bytes: `50 + octet_length(user) + ${DEPLOYMENT_BYTES}`, shed: shedUsers },
  { table: 'hourly', bytes: `150 + 2 * (${DEPLOYMENT_BYTES})`, shed: shedHours },
  { table: 'releases', bytes: `40 + 2 * (${DEPLOYMENT_BYTES})`, shed: shedReleases },
];

/**
 * The last resort, for when what outlives events fills the file: a flood of distinct errors, users
 * or releases. Deletes a tenth of the heaviest such table, and returns the number of rows.
 */
export function shedSummaries(database: Database, allowedBytes: number): number {
  const weighed = SUMMARIES.map(({ table, bytes, shed }) => {
    const [size] = database.all<{ rows: number; weight: number }>(
      `SELECT count(*) AS rows, total(${bytes}) AS weight FROM ${table}`,
    );
    return { ...size!, shed };
  });
  for (const { rows, weight, shed } of weighed.sort((a, b) => b.weight - a.weight)) {
    if (weight < allowedBytes * LEAST_SHARE) break;
    const count = shed(database, Math.min(MAX_ROWS_PER_STEP, Math.ceil(rows / 10)));
    if (count > 0) return count;
  }
  return 0;
}
