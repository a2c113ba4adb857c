import { createEntries, type Entries, type Entry } from './entries';
import { createHandover, type Handover } from './handover';
import type { Ledger } from './ledger';
import type { Store } from './store';

/** Keeps events until they are delivered, across visits and tabs. */
export interface Outbox extends Omit<Entries, 'list' | 'giveAway'>, Handover {
  list: () => Entry[];
  /** Gives up everything, in memory and in storage, since consent was withdrawn. */
  erase: () => void;
}

export function createOutbox(
  store: Store,
  ledger: Ledger,
  clientId: string,
  nextId: () => string,
): Outbox {
  const entries = createEntries(store, ledger, nextId);
  return {
    ...entries,
    ...createHandover(store, entries, ledger, clientId),
    erase() {
      for (const { event } of entries.list()) entries.remove(event.id, 'no-consent');
      ledger.takeUnreported();
      store.erase();
    },
  };
}
