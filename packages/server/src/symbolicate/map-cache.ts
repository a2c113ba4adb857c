import { LRUCache } from 'lru-cache';
import { REASONS, type Reason } from './reasons';
import { ScriptMap, type RawMap } from './script-map';

/** A broken map may have been half-copied, so it gets another try after this long. */
const INVALID_TTL_MS = 5_000;

export type Loaded = ScriptMap | Reason;

/** Resolves with the map, or with why there is none. */
export type ReadMap = () => Promise<{ raw: RawMap } | Reason>;

/** Parsed maps, bounded by bytes. Concurrent requests for a key share one load. */
export class MapCache {
  readonly #parsed: LRUCache<string, Loaded>;
  readonly #loading = new Map<string, Promise<Loaded>>();
  readonly #kept = new WeakSet<ScriptMap>();

  constructor(maxBytes: number) {
    this.#parsed = new LRUCache({
      maxSize: maxBytes,
      // A map larger than the cache takes all of it, or it would be parsed for every event.
      sizeCalculation: (entry, key) =>
        Math.min(maxBytes, key.length * 2 + (typeof entry === 'string' ? 100 : entry.bytes)),
      dispose: (entry) => {
        if (typeof entry === 'string') return;
        this.#kept.delete(entry);
        entry.free();
      },
    });
  }

  get(key: string, read: ReadMap, ttl?: number): Loaded | Promise<Loaded> {
    const known = this.#parsed.get(key) ?? this.#loading.get(key);
    if (known) return known;
    const loading = this.#load(key, read, ttl).finally(() => this.#loading.delete(key));
    this.#loading.set(key, loading);
    return loading;
  }

  forget(key: string): void {
    this.#parsed.delete(key);
  }

  /** Call after using a map: it may have been evicted meanwhile, and using it allocated again. */
  release(map: Loaded): void {
    if (typeof map !== 'string' && !this.#kept.has(map)) map.free();
  }

  async #load(key: string, read: ReadMap, ttl?: number): Promise<Loaded> {
    const result = await read().catch(() => REASONS.unreadable);
    // An absence is not remembered, since the map may arrive at any moment.
    if (typeof result === 'string') return result;
    try {
      const map = await ScriptMap.parse(result.raw);
      this.#kept.add(map);
      this.#parsed.set(key, map, { ttl });
      return map;
    } catch {
      this.#parsed.set(key, REASONS.invalid, { ttl: INVALID_TTL_MS });
      return REASONS.invalid;
    }
  }
}
