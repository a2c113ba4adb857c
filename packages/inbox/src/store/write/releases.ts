import type { Database } from '../sqlite/database';

const MAX_COMPARED = 50;

export type Deployment = { release: string; environment: string };

/** `1.4.2`, `shop@v1.4.2-rc.1` or a build number. Seven digits or more may be a commit's hash. */
const VERSION = /^(.*?)(\d+(?:\.\d+)+|^\d{1,6}$)(.*)$/s;

/** Zero where the names don't tell. */
function compareVersions(a: string, b: string): number {
  const [first, second] = [VERSION.exec(a), VERSION.exec(b)];
  if (!first || !second || first[1] !== second[1]) return 0;
  const isPrerelease = (match: RegExpExecArray): number =>
    Number(/^-[a-z]+(\W|\d*$)/i.test(match[3]!));
  return (
    first[2]!.localeCompare(second[2]!, 'en', { numeric: true }) ||
    isPrerelease(second) - isPrerelease(first)
  );
}

/** Positive if `a` is the newer: by version number, or else by which the inbox heard of later. */
export function compareReleases(database: Database, a: string, b: string): number {
  const firstSeen = (release: string): number =>
    database.value('SELECT min(first_seen) FROM releases WHERE release = :release', { release }) ??
    0;
  return a === b ? 0 : compareVersions(a, b) || firstSeen(a) - firstSeen(b);
}

export function noteRelease(
  database: Database,
  origin: Deployment & { time: number },
  now: number,
): void {
  database.run(
    `INSERT INTO releases VALUES (:release, :environment, :time, :now)
     ON CONFLICT DO UPDATE SET first_seen = min(first_seen, :time), received_at = :now`,
    { ...origin, now },
  );
}

/** The newer releases in the same environment. One on staging replaces none in production. */
export function successorsOf(database: Database, { release, environment }: Deployment): string[] {
  return database
    .column<string>(
      `SELECT release FROM releases WHERE environment = :environment AND release != ''
       ORDER BY first_seen DESC LIMIT ${MAX_COMPARED}`,
      { environment },
    )
    .filter((other) => compareReleases(database, other, release) > 0);
}

/** The newest release in which a group has been seen, or ''. */
export function newestReleaseOf(database: Database, groupId: string): string {
  const [first = '', ...others] = database.column<string>(
    `SELECT release FROM hourly WHERE group_id = :groupId AND release != ''
     GROUP BY release ORDER BY max(last_seen) DESC LIMIT ${MAX_COMPARED}`,
    { groupId },
  );
  return others.reduce((a, b) => (compareReleases(database, a, b) < 0 ? b : a), first);
}
