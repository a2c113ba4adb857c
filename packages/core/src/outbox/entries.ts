import { occurrences, type DropReason, type FirebreakEvent } from '../model';
import { noisiest } from '../support';
import type { Ledger } from './ledger';
import type { Store } from './store';

/** Under the store's own bound, so that making room here makes room there. */
const MAX_SIZE = 900_000;
/** Events share a record, since each write has a price. It stays small, since a change rewrites it. */
const RECORD_SIZE = 32_000;

/** An event in the outbox, as other stages may see it. */
export interface Entry {
  readonly event: Readonly<FirebreakEvent>;
  /** The highest is the first to be given up. */
  readonly rank: number;
  /** A repeat is held until then, so that it can go on counting. */
  readonly sendAt: number;
  /**
   * 'counting' takes more occurrences. 'sealed' has been seen by someone else, so its count is
   * final. 'claiming' is being taken over from another page, and another tab may yet win it.
   */
  readonly state: 'counting' | 'sealed' | 'claiming';
  /** When it got that state. */
  readonly since: number;
  /** As JSON in UTF-8, or a little more: the quotas of browsers and servers are in bytes. */
  readonly size: number;
}

export type OwnEntry = { -readonly [Key in keyof Entry]: Entry[Key] } & {
  json: string;
  /** The id of the stored record, which it shares with the events that were saved with it. */
  record: string;
};

/** The events that this client has to deliver, mirrored in storage. */
export interface Entries {
  list: () => OwnEntry[];
  /** With `claimedRecord`, it is being taken over from the page that stored it there. */
  add: (event: FirebreakEvent, rank: number, sendAt: number, claimedRecord?: string) => Entry;
  /** False once the count is final. */
  addOccurrences: (id: string, count: number) => boolean;
  seal: (id: string) => void;
  moveToBack: (id: string) => void;
  /** Without a reason, it was delivered. */
  remove: (id: string, reason?: DropReason) => void;
  /** Another tab has its record, which we must not write again. */
  giveAway: (id: string) => void;
  /** Writes the records that have changed. */
  persist: () => void;
  /** Writes every record, for when storage has just been allowed. */
  persistAll: () => void;
}

/** At most: a character beyond ASCII takes up to three. */
const sizeInBytes = (text: string): number => text.replace(/[^ -~]/g, '...').length;

export function createEntries(store: Store, ledger: Ledger, nextId: () => string): Entries {
  const entries = new Map<string, OwnEntry>();
  const changed = new Set<string>();
  const list = (): OwnEntry[] => [...entries.values()];
  let totalSize = 0;
  let newestRecord = '';
  let roomInRecord = 0;

  function seal(id: string): void {
    const entry = entries.get(id);
    if (!entry || entry.state === 'sealed') return;
    entry.state = 'sealed';
    entry.since = Date.now();
  }

  function forget(id: string): OwnEntry | undefined {
    const entry = entries.get(id);
    seal(id);
    totalSize -= entry?.size ?? 0;
    entries.delete(id);
    return entry;
  }

  function remove(id: string, reason?: DropReason): void {
    const entry = forget(id);
    if (!entry) return;
    changed.add(entry.record);
    if (reason) ledger.drop(reason, occurrences(entry.event));
    else ledger.deliver(occurrences(entry.event));
  }

  function recordWithRoomFor(size: number): string {
    if (size > roomInRecord) {
      newestRecord = nextId();
      roomInRecord = RECORD_SIZE;
    }
    roomInRecord -= size;
    return newestRecord;
  }

  function save(entry: OwnEntry): void {
    const { event, rank } = entry;
    totalSize -= entries.get(event.id)?.size ?? 0;
    entry.json = JSON.stringify({ event, rank });
    entry.size = sizeInBytes(entry.json);
    totalSize += entry.size;
    entry.record ||= recordWithRoomFor(entry.size);
    entries.set(event.id, entry);
    changed.add(entry.record);
    if (entry.size > MAX_SIZE) remove(event.id, 'too-large');
    while (totalSize > MAX_SIZE) remove(noisiest(list()).event.id, 'overflow');
  }

  function persist(): void {
    for (const id of changed) {
      const members = list().filter(({ record }) => record === id);
      store.write(id, members.length ? `[${members.map(({ json }) => json).join()}]` : undefined);
    }
    changed.clear();
    roomInRecord = 0;
  }

  return {
    list,
    persist,
    seal,
    remove,

    add(event, rank, sendAt, record) {
      const state = record ? 'claiming' : 'counting';
      const entry = { event, rank, sendAt, state, since: Date.now(), record } as OwnEntry;
      save(entry);
      return entry;
    },

    addOccurrences(id, count) {
      const entry = entries.get(id);
      if (entry?.state !== 'counting') return false;
      entry.event = { ...entry.event, count: occurrences(entry.event) + count } as FirebreakEvent;
      save(entry);
      return true;
    },

    moveToBack(id) {
      const entry = entries.get(id);
      entries.delete(id);
      if (entry) entries.set(id, entry);
    },

    giveAway(id) {
      const entry = forget(id);
      if (entry) changed.delete(entry.record);
    },

    persistAll() {
      for (const { record } of list()) changed.add(record);
      persist();
    },
  };
}
