export interface Retention {
  days: number;
  /** Of each type, so that a flood of vitals does not push errors out. */
  events: number;
  megabytes: number;
}

export const DEFAULT_RETENTION: Retention = { days: 30, events: 100_000, megabytes: 2048 };

/** What was deleted to stay within one of the bounds. */
export interface Eviction {
  bound: keyof Retention;
  /** An event type, or 'summary' for rows that outlive events. */
  type: string;
  count: number;
  /** The error or release that they belonged to. */
  owner?: string;
}
