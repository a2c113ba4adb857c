import type { Batch } from './events';

/** Every event that a result doesn't select counts as delivered. */
export interface SendResult {
  /** Send these ids again later; `true` is the whole batch. */
  retry?: boolean | string[];
  /** These ids will never be accepted, so drop and count them; `true` is the whole batch. */
  refused?: boolean | string[];
  /** Send nothing for this long. Without `retry` or `refused`, the whole batch is kept. */
  retryAfterMs?: number;
  /** Send the same events in smaller batches. */
  tooLarge?: boolean;
  /** The credentials may have expired: events are sent again for a minute before `refused` applies. */
  unauthorized?: boolean;
  /** A fault in the set-up, which is said once on the console. */
  problem?: string;
}

export interface SendOptions {
  signal: AbortSignal;
  /** The page may be going away: pass this on to `fetch`. */
  keepalive: boolean;
}

export interface Transport {
  /**
   * Rejecting means try again. Resolving means delivered, unless the value is a `SendResult` or
   * an HTTP response with an error status.
   */
  (batch: Batch, options: SendOptions): Promise<SendResult | void> | Promise<unknown>;
  /** The URL that it posts to. Names its stored events and keeps its requests out of breadcrumbs. */
  destination?: string;
}

export type HeaderSource =
  Record<string, string> | (() => Record<string, string> | Promise<Record<string, string>>);
