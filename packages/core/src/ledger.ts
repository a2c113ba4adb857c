import type { FirebreakEvent } from './events';
import type { Log } from './guard';

export type DropReason =
  | 'noise'
  | 'ignored'
  | 'sampled'
  | 'before-send'
  | 'reentrant'
  | 'before-init'
  | 'rate-limit'
  | 'overflow'
  | 'expired'
  | 'corrupt'
  | 'refused'
  | 'too-large'
  | 'internal';

/** Where every occurrence that is no longer pending has gone. */
export interface Ledger {
  delivered: number;
  dropped: number;
  /** Drops that the endpoint has not been told of, by reason. */
  unreported?: Record<string, number>;
  drop: (reason: DropReason, count?: number) => void;
  /** Shedding is worth a request of its own. Other drops wait for the next batch. */
  hasShed: () => boolean;
  /** Takes on drops that are counted already, but still have to be reported. */
  carry: (tally: Record<string, number> | undefined) => void;
}

export const occurrences = (event: FirebreakEvent): number =>
  (event as { count?: number }).count ?? 1;

export function createLedger(log: Log): Ledger {
  function addUnreported(reason: string, count: number): void {
    const tally = (ledger.unreported ??= {});
    tally[reason] = (tally[reason] ?? 0) + count;
  }

  const ledger: Ledger = {
    delivered: 0,
    dropped: 0,
    drop(reason, count = 1) {
      log('dropped', reason, count);
      ledger.dropped += count;
      addUnreported(reason, count);
    },
    hasShed: () => !!(ledger.unreported?.['rate-limit'] ?? ledger.unreported?.overflow),
    carry(tally) {
      for (const [reason, count] of Object.entries(tally ?? {})) {
        if (Number.isInteger(count)) addUnreported(reason, count);
      }
    },
  };
  return ledger;
}
