import type { FirebreakEvent } from './events';

export type DropReason =
  | 'noise'
  | 'ignored'
  | 'sampled'
  | 'before-send'
  | 'reentrant'
  | 'before-init'
  | 'no-consent'
  | 'rate-limit'
  | 'overflow'
  | 'expired'
  | 'corrupt'
  | 'refused'
  | 'too-large'
  | 'internal';

/** Counts occurrences that will never be delivered. */
export type Drop = (reason: DropReason, count?: number) => void;

/** Occurrences by the reason that they were dropped for. */
export type Tally = Record<string, number>;

export const occurrences = (event: FirebreakEvent): number =>
  (event as { count?: number }).count ?? 1;
