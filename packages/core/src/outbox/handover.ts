import { occurrences, type Tally } from '../model';
import { attempt } from '../support';
import type { Entries, Entry } from './entries';
import type { Ledger } from './ledger';
import type { Store, StoredRecord } from './store';

const MAX_AGE_MS = 7 * 24 * 3600_000;
const LEASE_MS = 5000;
/** Tabs see each other's writes late. After this long, the last one to claim a record has won. */
export const CLAIM_SETTLE_MS = 250;

/** The record under a client's own id. */
interface Lease {
  /** Until then the client is alive, and other tabs leave its events alone. */
  until?: number;
  /** When it was written. */
  at?: number;
  dropped?: Tally;
  blockedUntil?: number;
}

/** Settles which tab has which of the stored events. */
export interface Handover {
  /**
   * Lets go of what has expired or another tab has taken and, unless `leaving`, takes over what
   * closed pages left. True if a live page's lease is worth another look.
   */
  review: (leaving: boolean) => boolean;
  /** Tells other tabs that we are alive or, when `leaving`, that they may take over. */
  renewLease: (leaving: boolean) => void;
  /** The server asked for no requests until then, which also binds the page that takes over. */
  blockUntil: (time: number) => void;
  blockedUntil: () => number;
}

const parse = (json?: string): unknown => attempt(() => JSON.parse(json!) as unknown);

const isExpired = (time = Infinity): boolean => Date.now() - time > MAX_AGE_MS;

function isAlive({ until = 0 }: Lease): boolean {
  const leftMs = until - Date.now();
  // A lease far ahead means that the clock was put back.
  return leftMs > 0 && leftMs < 2 * LEASE_MS;
}

export function createHandover(
  store: Store,
  entries: Entries,
  ledger: Ledger,
  clientId: string,
): Handover {
  let blockedUntil = 0;
  let isTallyReleased = false;

  function blockUntil(time: number): void {
    blockedUntil = time;
  }

  function confirm({ event, state, since }: Entry, writer: string | undefined): void {
    const isClaiming = state === 'claiming';
    // A missing record of our own was never stored, or the app cleared its storage.
    const isLost = writer ? writer !== clientId : isClaiming;
    if (isLost) return entries.giveAway(event.id);
    if (isClaiming) {
      if (Math.abs(Date.now() - since) < CLAIM_SETTLE_MS) return;
      entries.seal(event.id);
    }
    if (isExpired(event.timestamp)) entries.remove(event.id, 'expired');
  }

  function claim(id: string, record: StoredRecord): void {
    const stored = parse(record.json) as Entry[];
    if (attempt(() => stored[0] && stored.every(({ event }) => event.id))) {
      for (const { event, rank } of stored) entries.add(event, rank, 0, id);
    } else {
      store.write(id);
      ledger.drop('corrupt');
    }
  }

  /** Nobody else will clean up after a destination that the app no longer uses. */
  function isAbandoned(json: string): boolean {
    const stored = parse(json) as Entry[] | Lease | undefined;
    if (!Array.isArray(stored)) return isExpired(stored?.at);
    if (!stored.every((entry) => isExpired(entry?.event?.timestamp))) return false;
    for (const { event } of stored) ledger.carry({ expired: occurrences(event) });
    return true;
  }

  store.sweep(isAbandoned);

  return {
    blockUntil,
    blockedUntil: () => blockedUntil,

    review(leaving) {
      const records = store.readAll();
      for (const entry of entries.list()) confirm(entry, records.get(entry.record)?.writer);
      // Back from the back/forward cache, and another page has reported it meanwhile.
      if (isTallyReleased && !records.has(clientId)) ledger.takeUnreported();

      if (leaving) return false;

      let othersPending = false;
      for (const [id, record] of records) {
        if (record.writer === clientId) continue;
        const lease = (parse(records.get(record.writer)?.json) ?? {}) as Lease;
        if (isAlive(lease)) othersPending = true;
        else if (id !== record.writer) claim(id, record);
        else {
          store.write(id);
          ledger.carry(lease.dropped);
          blockUntil(Math.max(blockedUntil, lease.blockedUntil ?? 0));
        }
      }
      return othersPending;
    },

    renewLease(leaving) {
      entries.persist();
      // Another tab may send what we release, so its count has to be final.
      const own = entries.list();
      if (leaving)
        for (const { event, state } of own) if (state === 'counting') entries.seal(event.id);
      const lease: Lease = {
        until: leaving ? 0 : Date.now() + LEASE_MS,
        at: Date.now(),
        dropped: ledger.unreported,
        blockedUntil,
      };
      const isNeeded = own.length || (leaving && ledger.unreported);
      const json = isNeeded ? JSON.stringify(lease) : undefined;
      const isStored = store.write(clientId, json);
      isTallyReleased = leaving && isStored && json !== undefined;
    },
  };
}
