import type { FirebreakEvent } from './events';
import { occurrences, type DropReason, type Ledger } from './ledger';
import type { Store } from './store';
import { noisiest } from './storm-limit';

/** Under the store's own bound, so that making room here makes room there. */
const MAX_CHARS = 900_000;
/** Events share a record, since each write has a price. It stays small, since a change rewrites it. */
const RECORD_CHARS = 32_000;

export interface Entry {
  event: FirebreakEvent;
  rank: number;
  /** A repeat is held until then, so that it can go on counting. */
  sendAt: number;
  sealedAt?: number;
  /** As it is stored, once it has been saved. */
  json?: string;
  /** The id of the stored record, which it shares with the events that were saved with it. */
  record?: string;
  /** When it was taken over from another page, until it is certain that no other tab has it. */
  claimedAt?: number;
  /** While a request carries it, the state that the page was in when that began. */
  sending?: 'visible' | 'hidden';
}

/** From the moment that anyone else may see an event, its count must not change. */
export function seal(entry: Entry): void {
  entry.sealedAt ??= Date.now();
}

export const charsOf = (entry?: Entry): number => entry?.json?.length ?? 0;

/** The events that this client has to deliver, mirrored in storage. */
export interface Outbox {
  entries: Map<string, Entry>;
  /** The server asked for no requests until then. */
  blockedUntil: number;
  save: (entry: Entry) => void;
  /** Without a reason, it was delivered. */
  remove: (entry: Entry, reason?: DropReason) => void;
  /** Another tab has its record, which we must not write again. */
  giveAway: (entry: Entry) => void;
  /** Writes the records that have changed. */
  persist: () => void;
}

export function createOutbox(store: Store, ledger: Ledger, nextId: () => string): Outbox {
  const entries = new Map<string, Entry>();
  const changed = new Set<string | undefined>();
  let totalChars = 0;
  let newestRecord = '';
  let roomInRecord = 0;

  function forget(entry: Entry): boolean {
    const { id } = entry.event;
    seal(entry);
    totalChars -= charsOf(entries.get(id));
    return entries.delete(id);
  }

  function remove(entry: Entry, reason?: DropReason): void {
    if (!forget(entry)) return;
    changed.add(entry.record);
    if (reason) ledger.drop(reason, occurrences(entry.event));
    else ledger.delivered += occurrences(entry.event);
  }

  return {
    entries,
    blockedUntil: 0,
    remove,

    save(entry) {
      const { event, rank } = entry;
      const json = JSON.stringify({ event, rank });
      totalChars += json.length - charsOf(entries.get(event.id));
      entry.json = json;
      if (!entry.record) {
        if (json.length > roomInRecord) {
          newestRecord = nextId();
          roomInRecord = RECORD_CHARS;
        }
        roomInRecord -= json.length;
        entry.record = newestRecord;
      }
      entries.set(event.id, entry);
      changed.add(entry.record);
      if (json.length > MAX_CHARS) remove(entry, 'too-large');
      while (totalChars > MAX_CHARS) remove(noisiest(entries), 'overflow');
    },

    giveAway(entry) {
      forget(entry);
      changed.delete(entry.record);
    },

    persist() {
      for (const id of changed) {
        const members = [...entries.values()].filter(({ record }) => record === id);
        store.write(id!, members[0] && `[${members.map(({ json }) => json).join()}]`);
      }
      changed.clear();
      roomInRecord = 0;
    },
  };
}
