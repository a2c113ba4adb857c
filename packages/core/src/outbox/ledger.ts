import type { Drop, Tally } from '../model';
import type { Log } from '../support';

/** Where every occurrence that is no longer pending has gone. */
export interface Ledger {
  readonly delivered: number;
  readonly dropped: number;
  /** Drops that the endpoint has not been told of. */
  readonly unreported?: Tally;
  deliver: (count: number) => void;
  drop: Drop;
  /** Shedding is worth a request of its own. Other drops wait for the next batch. */
  hasShed: () => boolean;
  /** The caller now answers for reporting these. */
  takeUnreported: () => Tally | undefined;
  /** Takes on drops that are counted already, but still have to be reported. */
  carry: (tally: Tally | undefined) => void;
}

export function createLedger(log: Log): Ledger {
  function carry(tally: Tally | undefined): void {
    for (const [reason, count] of Object.entries(tally ?? {})) {
      if (!Number.isInteger(count)) continue;
      const unreported = (ledger.unreported ??= {});
      unreported[reason] = (unreported[reason] ?? 0) + count;
    }
  }

  const ledger: { -readonly [Key in keyof Ledger]: Ledger[Key] } = {
    delivered: 0,
    dropped: 0,
    deliver(count) {
      ledger.delivered += count;
    },
    drop(reason, count = 1) {
      log('dropped', reason, count);
      ledger.dropped += count;
      carry({ [reason]: count });
    },
    hasShed: () => !!(ledger.unreported?.['rate-limit'] ?? ledger.unreported?.overflow),
    takeUnreported() {
      const tally = ledger.unreported;
      ledger.unreported = undefined;
      return tally;
    },
    carry,
  };
  return ledger;
}
