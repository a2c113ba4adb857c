import { attempt } from './attempt';
import type { FirebreakEvent } from './events';
import type { KeyValueStorage } from './platform';

const ID_LENGTH = 32;
/** For all tabs together, so that the app keeps most of its quota. */
const MAX_STORED_CHARS = 1_000_000;

/** Under an event's id, the event. Under a client's id, that client's lease. */
export interface StoredRecord {
  event?: FirebreakEvent;
  rank?: number;
  /** Until then the client is alive, and other tabs leave its events alone. */
  until?: number;
  dropped?: Record<string, number>;
  blockedUntil?: number;
}

export interface Store {
  /** The ids of this destination's records. */
  list: () => string[];
  /** The id of the client that wrote the record last; empty if there is none. */
  writerOf: (id: string) => string;
  read: (id: string) => StoredRecord;
  /** Without `json`, removes the record. A record that doesn't fit is left to memory. */
  write: (id: string, json?: string) => void;
}

/**
 * Format 1: a key per record, `firebreak:1:<destination>:<id>`, so that tabs never rewrite a shared
 * list. The value is the writer's id followed by JSON, so that a scan need not parse it.
 */
export function createStore(
  storage: () => KeyValueStorage | undefined,
  destination: string,
  clientId: string,
): Store {
  const prefix = `firebreak:1:${destination}:`;
  const valueOf = (id: string): string => attempt(() => storage()?.getItem(prefix + id)) ?? '';
  let usedChars = 0;

  return {
    list() {
      const ids = (attempt(() => Object.keys(storage() ?? {})) ?? [])
        .filter((key) => key.slice(0, -ID_LENGTH) === prefix)
        .map((key) => key.slice(-ID_LENGTH));
      usedChars = ids.reduce((sum, id) => sum + valueOf(id).length, 0);
      return ids;
    },
    writerOf: (id) => valueOf(id).slice(0, ID_LENGTH),
    read(id) {
      const json = valueOf(id).slice(ID_LENGTH);
      return attempt(() => JSON.parse(json) as StoredRecord | null) ?? {};
    },
    write(id, json) {
      const value = json ? clientId + json : '';
      const growth = value.length - valueOf(id).length;
      if (growth > 0 && usedChars + growth > MAX_STORED_CHARS && id !== clientId) return;
      usedChars += growth;
      attempt(() =>
        json ? storage()?.setItem(prefix + id, value) : storage()?.removeItem(prefix + id),
      );
    },
  };
}
