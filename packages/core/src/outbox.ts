import type { FirebreakEvent } from './events';
import { occurrences, type DropReason, type Ledger } from './ledger';
import type { Store } from './store';
import { noisiest } from './storm-limit';

/** Under the store's own bound, so that making room here makes room there. */
const MAX_CHARS = 900_000;
const MAX_AGE_MS = 7 * 24 * 3600_000;
const LEASE_MS = 5000;
/** Tabs see each other's writes late. After this long, the last one to claim a record has won. */
export const CLAIM_SETTLE_MS = 250;

export interface Entry {
  event: FirebreakEvent;
  rank: number;
  /** A repeat is held until then, so that it can go on counting. */
  sendAt: number;
  sealedAt?: number;
  chars?: number;
  /** Set when it was taken over from another page. */
  claimedAt?: number;
  /** While a request carries it, the state that the page was in when that began. */
  sending?: 'visible' | 'hidden';
}

/** From the moment that anyone else may see an event, its count must not change. */
export function seal(entry: Entry): void {
  entry.sealedAt ??= Date.now();
}

/** The events that this client has to deliver, mirrored in storage. */
export interface Outbox {
  entries: Map<string, Entry>;
  /** The server asked for no requests until then. */
  blockedUntil: number;
  save: (entry: Entry) => void;
  /** Without a reason, it was delivered. */
  remove: (entry: Entry, reason?: DropReason) => void;
  /** Whether it is still ours to send. Lets go of it if it has expired or another tab has it. */
  confirm: (entry: Entry) => boolean;
  /** Takes over what closed pages left. True if a live page's lease is worth another look. */
  adopt: () => boolean;
  /** Tells other tabs that we are alive or, when `leaving`, that they may take over. */
  renewLease: (leaving: boolean) => void;
}

export function createOutbox(store: Store, ledger: Ledger, clientId: string): Outbox {
  const entries = new Map<string, Entry>();
  let totalChars = 0;
  let isTallyReleased = false;

  function forget(id: string): boolean {
    totalChars -= entries.get(id)?.chars ?? 0;
    return entries.delete(id);
  }

  function remove(entry: Entry, reason?: DropReason): void {
    const { event } = entry;
    seal(entry);
    if (!forget(event.id)) return;
    store.write(event.id);
    if (reason) ledger.drop(reason, occurrences(event));
    else ledger.delivered += occurrences(event);
  }

  function save(entry: Entry): void {
    const { event, rank } = entry;
    const json = JSON.stringify({ event, rank });
    forget(event.id);
    entries.set(event.id, entry);
    totalChars += entry.chars = json.length;
    if (json.length > MAX_CHARS) remove(entry, 'too-large');
    while (totalChars > MAX_CHARS) remove(noisiest(entries), 'overflow');
    if (entries.has(event.id)) store.write(event.id, json);
  }

  const outbox: Outbox = {
    entries,
    blockedUntil: 0,
    save,
    remove,

    confirm(entry) {
      const { id, timestamp } = entry.event;
      const writer = store.writerOf(id);
      // A missing record of our own was never stored, or the app cleared its storage.
      if (writer ? writer !== clientId : entry.claimedAt) forget(id);
      else if (Date.now() - timestamp > MAX_AGE_MS) remove(entry, 'expired');
      return entries.has(id);
    },

    adopt() {
      // Back from the back/forward cache, and another page has reported it meanwhile.
      if (isTallyReleased && !store.writerOf(clientId)) ledger.unreported = undefined;
      const now = Date.now();
      const alive: Record<string, boolean> = {};
      for (const id of store.list()) {
        const writer = store.writerOf(id);
        if (writer === clientId) continue;
        // A lease far ahead means that the clock was put back.
        alive[writer] ??= Math.abs((store.read(writer).until ?? 0) - now - LEASE_MS) < LEASE_MS;
        if (alive[writer]) continue;

        const { event, rank = 0, dropped, blockedUntil = 0 } = store.read(id);
        if (event?.id === id) save({ event, rank, sendAt: 0, claimedAt: now });
        else {
          store.write(id);
          if (id !== writer) ledger.drop('corrupt');
          ledger.carry(dropped);
          if (blockedUntil > outbox.blockedUntil) outbox.blockedUntil = blockedUntil;
        }
      }
      return Object.values(alive).includes(true);
    },

    renewLease(leaving) {
      const lease = {
        until: leaving ? 0 : Date.now() + LEASE_MS,
        dropped: ledger.unreported,
        blockedUntil: outbox.blockedUntil,
      };
      const isNeeded = entries.size || (leaving && ledger.unreported);
      store.write(clientId, isNeeded ? JSON.stringify(lease) : undefined);
      isTallyReleased = leaving && !!store.writerOf(clientId);
    },
  };
  return outbox;
}
