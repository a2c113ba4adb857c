import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Database } from '../sqlite/database';
import { parseStored } from '../sqlite/failure';
import { label } from '../write/label';

const EVENTS_PER_STEP = 500;

/** A user's id, email and username. */
type Names = (string | undefined)[];

interface Candidate {
  id: string;
  names: Names;
  /** Absent for a server, whose one session serves everybody. */
  pageLoad?: string;
}

export interface UserEvents {
  eventIds: string[];
  /** What the user is counted as in the totals, which outlive evicted events. */
  labels: string[];
}

const namesIn = (json: string): string =>
  `json_extract(${json}, '$.user.id', '$.user.email', '$.user.username', '$.sessionId')`;

type Fields = (string | number | null)[];

/** No index holds the names of every kind of event. Erasure is rare, so it reads them all. */
async function readCandidates(database: Database): Promise<Candidate[]> {
  const candidates: Candidate[] = [];
  for (let after = 0; ; await nextTurn()) {
    const rows = database.all<{
      seq: number;
      id: string;
      own: string;
      twin: string | null;
      isPage: number;
    }>(
      `SELECT seq, id, ${namesIn('body')} AS own, ${namesIn('server_body')} AS twin,
         user_agent LIKE 'Mozilla/%' AS isPage
       FROM events LEFT JOIN twins USING (seq) WHERE seq > :after ORDER BY seq LIMIT ${EVENTS_PER_STEP}`,
      { after },
    );
    if (rows.length === 0) return candidates;
    after = rows.at(-1)!.seq;
    for (const { id, own, twin, isPage } of rows) {
      const [fields, ofServer] = [own, twin ?? '[]'].map((json) => parseStored<Fields>(json));
      const names = [0, 1, 2].map((at) => (fields![at] ?? ofServer![at] ?? undefined)?.toString());
      candidates.push({ id, names, pageLoad: (isPage && fields![3]?.toString()) || undefined });
    }
  }
}

const EMAIL = 1;
const keyOf = (name: string, kind: number): string =>
  `${kind} ${kind === EMAIL ? name.toLowerCase() : name}`;
const keysOf = (names: Names): string[] =>
  names.flatMap((name, kind) => (name === undefined ? [] : keyOf(name, kind)));

/**
 * The events that have this id, email or username, those under the same person's other names, and the
 * anonymous ones of the same page loads, from before signing in.
 */
export async function findUser(database: Database, name: string): Promise<UserEvents> {
  const candidates = await readCandidates(database);
  const asked = keysOf([name, name, name]);
  const named = new Set(
    candidates.filter((it) => keysOf(it.names).some((key) => asked.includes(key))),
  );
  const aliases = new Set([...named].flatMap(({ names }) => keysOf(names)));
  // Only by its foremost name, since two people with ids of their own may share a username.
  const own = candidates.filter((it) => named.has(it) || aliases.has(keysOf(it.names)[0] ?? ''));
  const pageLoads = new Set(own.flatMap(({ pageLoad }) => pageLoad ?? []));
  const anonymous = candidates.filter(
    ({ names, pageLoad = '' }) => keysOf(names).length === 0 && pageLoads.has(pageLoad),
  );
  const labels = [
    label(name),
    ...own.map(({ names }) => label(names.find((it) => it !== undefined))),
    ...[...pageLoads].map((pageLoad) => `visit ${label(pageLoad)}`),
  ];
  return { eventIds: [...own, ...anonymous].map(({ id }) => id), labels: [...new Set(labels)] };
}
