import type { Database } from '../sqlite/database';
import { bytesInUse } from '../write/sizes';
import { evictFlood } from './floods';
import type { Eviction, Retention } from './retention';
import { shedSummaries } from './shed-summaries';

/** Below this share of the allowed size, events are not what fills the file. */
const LEAST_SHARE_OF_EVENTS = 0.2;
/** Taken from a bucket at once, so that many equal buckets shrink together in few steps. */
const SHARE_PER_STEP = 0.05;

/** Looking for a flood reads every group. One eviction gives that up after this many poor finds. */
const POOR_FINDS = { most: 20, events: 10 };

type Search = { poorFinds: number };

interface Bucket {
  name: string;
  events: number;
  bytes: number;
}

/** Among buckets of one event, those that never had another go first, and the oldest of them. */
const MOST_EVENTS = `SELECT name, events, bytes FROM buckets WHERE type = :type
  ORDER BY events DESC, repeated, latest LIMIT 2`;
/** A group's last event is spared for as long as another group has two. */
const MOST_BYTES = `SELECT name, events, bytes FROM buckets WHERE type = :type AND events > 1
  ORDER BY bytes DESC LIMIT 2`;

function describeOwner(database: Database, type: string, name: string): string | undefined {
  if (type !== 'error') return name ? `release ${name}` : undefined;
  return database.value<string>(
    "SELECT substr(name || ': ' || message, 1, 80) FROM groups WHERE id = :name",
    { name },
  );
}

/** Deletes up to `excess` events or bytes from the largest bucket of a type, oldest first. */
function evictFromLargest(
  database: Database,
  type: string,
  bound: 'events' | 'megabytes',
  excess: number,
): Eviction {
  const measure = bound === 'events' ? 'events' : 'bytes';
  const byBytes = measure === 'bytes' ? database.all<Bucket>(MOST_BYTES, { type }) : [];
  const [first, second] = byBytes[0] ? byBytes : database.all<Bucket>(MOST_EVENTS, { type });
  const largest = first!;
  const lead = largest[measure] - (second?.[measure] ?? 0);
  const amount = Math.min(excess, Math.max(lead, largest[measure] * SHARE_PER_STEP));
  const wanted = Math.ceil((amount * largest.events) / largest[measure]);
  const count = Math.max(1, Math.min(wanted, largest.events - 1));
  database.run(
    `DELETE FROM events WHERE seq IN
       (SELECT seq FROM sizes WHERE type = :type AND bucket = :name ORDER BY seq LIMIT :count)`,
    { type, name: largest.name, count },
  );
  return { bound, type, count, owner: describeOwner(database, type, largest.name) };
}

interface Stored {
  type: string;
  events: number;
  bytes: number;
}

/** Deletes about `excess` events or bytes of a type: a flood's, or else the largest bucket's. */
function evictFrom(
  database: Database,
  stored: Stored,
  bound: 'events' | 'megabytes',
  excess: number,
  search: Search,
): Eviction {
  const { type } = stored;
  if (type === 'error' && search.poorFinds < POOR_FINDS.most) {
    const share = excess / (bound === 'events' ? stored.events : stored.bytes);
    const hasNoRepeats = database.all<Bucket>(MOST_EVENTS, { type })[0]!.events === 1;
    const count = evictFlood(database, share, hasNoRepeats);
    if (count < POOR_FINDS.events) search.poorFinds++;
    if (count > 0) return { bound, type, count, owner: 'a flood of distinct errors' };
  }
  return evictFromLargest(database, type, bound, excess);
}

function evictOnce(database: Database, retention: Retention, search: Search): Eviction | undefined {
  const types = database.all<Stored>(
    'SELECT type, events, bytes FROM stored WHERE events > 0 ORDER BY bytes DESC',
  );
  const crowded = types.find(({ events }) => events > retention.events);
  if (crowded)
    return evictFrom(database, crowded, 'events', crowded.events - retention.events, search);

  const allowed = retention.megabytes * 2 ** 20;
  const inUse = bytesInUse(database);
  if (inUse <= allowed) return undefined;
  const ofEvents = types.reduce((sum, { bytes }) => sum + bytes, 0);
  const shed = ofEvents < allowed * LEAST_SHARE_OF_EVENTS && shedSummaries(database, allowed);
  if (shed) return { bound: 'megabytes', type: 'summary', count: shed };
  const [heaviest, next] = types;
  if (!heaviest) return undefined;
  // An event takes more of the file than its own bytes, and a type only gives way down to the next.
  const lead = Math.max(heaviest.bytes - (next?.bytes ?? 0), heaviest.bytes * SHARE_PER_STEP);
  const excess = Math.min(lead, ((inUse - allowed) * ofEvents) / inUse);
  return evictFrom(database, heaviest, 'megabytes', excess, search);
}

/**
 * Deletes events until their number and the file's size are within bounds: from the heaviest type,
 * and within it from a flood, or the largest group or release. Groups keep their status and their totals.
 */
export function evict(database: Database, retention: Retention): Eviction[] {
  const evictions: Eviction[] = [];
  const search = { poorFinds: 0 };
  for (let step; (step = evictOnce(database, retention, search));) evictions.push(step);
  return evictions;
}
