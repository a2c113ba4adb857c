import { LRUCache } from 'lru-cache';
import type { RawMap } from './pack-map';
import { REASONS, type Reason } from '../reasons';
import { ScriptMap } from './script-map';

/** A broken map may have been half-copied, so it gets another try after this long. */
const INVALID_TTL_MS = 5_000;
/** On workerd a load ends, without settling, along with the request that began it. */
const LOAD_ABANDONED_MS = 30_000;
const BYTES_PER_REASON = 100;
/** The cache thrashes when this many maps in a minute are needed again after being evicted. */
const THRASHING = { reloads: 5, withinMs: 60_000 };

export type Loaded = ScriptMap | Reason;

/** Resolves with the map, or with why there is none. Nothing else will read `isSpare` bytes. */
export type ReadMap = () => Promise<{ raw: RawMap; isSpare?: boolean } | Reason>;

interface Entry {
  loaded: Loaded;
  bytes: number;
  expiresAt: number;
}

/** Parsed maps, bounded by bytes. Concurrent requests for a key share one load. */
export class MapCache {
  readonly #parsed: LRUCache<string, Entry>;
  readonly #loading = new Map<string, { loaded: Promise<Loaded>; expiresAt: number }>();
  readonly #keys = new WeakMap<ScriptMap, string>();
  readonly #evicted = new LRUCache<string, true>({ max: 1000 });
  readonly #onThrash: () => void;
  #reloadTimes: number[] = [];

  constructor(maxBytes: number, onThrash: () => void) {
    this.#onThrash = onThrash;
    this.#parsed = new LRUCache({
      maxSize: maxBytes,
      // A map larger than the cache takes all of it, or it would be parsed for every event.
      sizeCalculation: ({ bytes }, key) => Math.min(maxBytes, key.length * 2 + bytes),
      dispose: (_entry, key, reason) => {
        if (reason === 'evict') this.#evicted.set(key, true);
      },
    });
  }

  get(key: string, read: ReadMap, ttlMs = Infinity): Loaded | Promise<Loaded> {
    const now = Date.now();
    const parsed = this.#parsed.get(key);
    if (parsed && now < parsed.expiresAt) return parsed.loaded;
    const loading = this.#loading.get(key);
    if (loading && now < loading.expiresAt) return loading.loaded;

    if (this.#evicted.delete(key)) this.#countReload(now);
    const loaded = this.#load(key, read, ttlMs).finally(() => this.#loading.delete(key));
    this.#loading.set(key, { loaded, expiresAt: now + LOAD_ABANDONED_MS });
    return loaded;
  }

  forget(key: string): void {
    this.#parsed.delete(key);
    this.#loading.delete(key);
  }

  /** Call after using a map: the sources that were analysed for it count against the limit. */
  release(map: ScriptMap): void {
    const key = this.#keys.get(map) ?? '';
    const entry = this.#parsed.peek(key);
    if (entry?.loaded === map && entry.bytes !== map.bytes) {
      this.#parsed.set(key, { ...entry, bytes: map.bytes });
    }
  }

  #countReload(now: number): void {
    const recent = this.#reloadTimes.filter((time) => now - time < THRASHING.withinMs);
    this.#reloadTimes = [...recent, now].slice(-THRASHING.reloads);
    if (this.#reloadTimes.length === THRASHING.reloads) this.#onThrash();
  }

  async #load(key: string, read: ReadMap, ttlMs: number): Promise<Loaded> {
    const result = await read().catch(() => REASONS.unreadable);
    // An absence is not remembered, since the map may arrive at any moment.
    if (typeof result === 'string') return result;
    try {
      const map = await ScriptMap.parse(result.raw, result.isSpare);
      this.#keys.set(map, key);
      this.#parsed.set(key, { loaded: map, bytes: map.bytes, expiresAt: Date.now() + ttlMs });
      return map;
    } catch {
      const expiresAt = Date.now() + INVALID_TTL_MS;
      this.#parsed.set(key, { loaded: REASONS.invalid, bytes: BYTES_PER_REASON, expiresAt });
      return REASONS.invalid;
    }
  }
}
