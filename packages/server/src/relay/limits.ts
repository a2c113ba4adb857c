export interface Limits {
  /** The size of a body, before and after decompression. Default: 1 MiB. */
  maxBodyBytes: number;
  /**
   * JSON values and keys in a body, and 5 for each line of a stack. Default: 100,000 for each MiB
   * of `maxBodyBytes`.
   */
  maxValues?: number;
  /** The memory that all batches in progress may take, as estimated. Default: 96 MiB. */
  maxMemoryBytes?: number;
  /** Events in one batch. Default: 200. */
  maxEvents: number;
  /** Levels of objects and arrays in one event. Default: 32. */
  maxDepth: number;
  /**
   * Batches being worked on, and batches that each destination is waited on for. Default: 128.
   * Eight times as many uploads may be unfinished, holding `maxConcurrent × maxBodyBytes` in all.
   * Past that, the sender with the most loses its oldest, with a 429.
   */
  maxConcurrent: number;
  /**
   * Events a minute from one address, refilled steadily, for the 10,000 latest senders. Default:
   * 30,000. Without `trustProxy`, a private address is limited only if you set this yourself.
   */
  maxPerSender?: number;
  /** For each of `authorize`, the body and the destinations; maps get half. Default: 8,000. */
  timeoutMs: number;
}

const DEFAULTS: Required<Limits> = {
  maxBodyBytes: 1024 * 1024,
  maxValues: 100_000,
  maxMemoryBytes: 96 * 1024 * 1024,
  maxEvents: 200,
  maxDepth: 32,
  maxConcurrent: 128,
  maxPerSender: 30_000,
  timeoutMs: 8000,
};

/** Beyond this, timers fire at once. */
const LARGEST = 2 ** 31 - 1;

export function resolveLimits(given: Partial<Limits> = {}): Required<Limits> {
  const limits = { ...DEFAULTS };
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(DEFAULTS, name)) {
      throw new TypeError(`limits.${name} is not one of ${Object.keys(DEFAULTS).join(', ')}`);
    }
    if (value === undefined) continue;
    if (!(value >= 1)) throw new TypeError(`limits.${name} must be at least 1, not ${value}`);
    limits[name as keyof Limits] = Math.min(Math.floor(value), LARGEST);
  }
  if (given.maxValues === undefined) {
    limits.maxValues *= Math.ceil(limits.maxBodyBytes / DEFAULTS.maxBodyBytes);
  }
  return limits;
}
