import { MAX_EVENT_BYTES, type Eviction } from '@firebreak/inbox';
import { LRUCache } from 'lru-cache';
import type { Topic } from './options';
import { inert } from './terminal/paint';

const REPEAT_AFTER_MS = 60_000;
/** A full inbox evicts with every batch, so after the first line they are summed over this long. */
const EVICTIONS_EVERY_MS = 10 * 60_000;

const BOUNDS: Record<Eviction['bound'], string> = {
  days: 'that were past their age',
  events: 'to stay within its number of events',
  megabytes: 'to stay within its size',
};

export interface Log {
  /** The same line is said once a minute at most, since a broken disk fails every request. */
  warn: (message: string, topic?: Topic) => void;
  evicted: (eviction: Eviction) => void;
  trimmed: (type: string) => void;
  /** Says the evictions that have been summed so far. */
  flush: () => void;
}

function describeEvictions(evictions: Eviction[]): string {
  const { type, bound } = evictions[0]!;
  const total = evictions.reduce((sum, { count }) => sum + count, 0);
  const { owner } = evictions.reduce((a, b) => (b.count > a.count ? b : a));
  const what = type === 'summary' ? 'row(s) of totals' : `${type} event(s)`;
  return `The inbox evicted ${total} ${what}${owner ? `, most of them of "${owner}",` : ''} ${BOUNDS[bound]}`;
}

export function createLog(write: (message: string, topic?: Topic) => void): Log {
  const said = new LRUCache<string, true>({ max: 1000, ttl: REPEAT_AFTER_MS });
  const sums = new Map<string, { byOwner: Map<string, Eviction>; timer: NodeJS.Timeout }>();

  function warn(message: string, topic?: Topic): void {
    if (said.has(message)) return;
    said.set(message, true);
    write(inert(message), topic);
  }

  function endPeriod(key: string): void {
    const { byOwner, timer } = sums.get(key)!;
    clearTimeout(timer);
    sums.delete(key);
    const evictions = [...byOwner.values()];
    if (evictions[0]) write(inert(describeEvictions(evictions)), `keep-${evictions[0].bound}`);
  }

  function evicted(eviction: Eviction): void {
    const key = `${eviction.bound} ${eviction.type}`;
    const byOwner = sums.get(key)?.byOwner;
    if (!byOwner) {
      const timer = setTimeout(endPeriod, EVICTIONS_EVERY_MS, key).unref();
      sums.set(key, { byOwner: new Map(), timer });
      return write(inert(describeEvictions([eviction])), `keep-${eviction.bound}`);
    }
    const isCrowded = byOwner.size >= 100 && !byOwner.has(eviction.owner ?? '');
    const owner = isCrowded ? '' : (eviction.owner ?? '');
    const count = eviction.count + (byOwner.get(owner)?.count ?? 0);
    byOwner.set(owner, { ...eviction, owner, count });
  }

  return {
    warn,
    evicted,
    trimmed(type) {
      const kib = MAX_EVENT_BYTES[type as keyof typeof MAX_EVENT_BYTES] / 1024;
      warn(`The inbox shortened an event of the type "${type}", which was over ${kib} KiB`);
    },
    flush: () => [...sums.keys()].forEach(endPeriod),
  };
}
