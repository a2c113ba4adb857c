import { createEntries, type Entries, type Entry } from './entries';
import { createHandover, type Handover } from './handover';
import type { Ledger } from './ledger';
import type { Store } from './store';

/** Keeps events until they are delivered, across visits and tabs. */
export interface Outbox extends Omit<Entries, 'list' | 'giveAway'>, Handover {
  list: () => Entry[];
}

export function createOutbox(
  store: Store,
  ledger: Ledger,
  clientId: string,
  nextId: () => string,
): Outbox {
  const entries = createEntries(store, ledger, nextId);
  return { ...entries, ...createHandover(store, entries, ledger, clientId) };
}
