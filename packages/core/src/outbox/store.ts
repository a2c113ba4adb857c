import type { KeyValueStorage } from '../model';
import { attempt } from '../support';

const ID_LENGTH = 32;
/** For all tabs together, so that the app keeps most of its quota. */
const MAX_STORED_CHARS = 1_000_000;

export interface StoredRecord {
  /** The id of the client that wrote it last. */
  writer: string;
  json: string;
}

export interface Store {
  /** This destination's records, by id. */
  readAll: () => Map<string, StoredRecord>;
  /** Without `json`, removes the record. False if it doesn't fit, and so is left to memory. */
  write: (id: string, json?: string) => boolean;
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
  let usedChars = 0;

  return {
    readAll() {
      const records = new Map<string, StoredRecord>();
      usedChars = 0;
      attempt(() => {
        for (const key of Object.keys(storage() ?? {})) {
          if (key.slice(0, -ID_LENGTH) !== prefix) continue;
          const value = storage()?.getItem(key) ?? '';
          usedChars += value.length;
          records.set(key.slice(-ID_LENGTH), {
            writer: value.slice(0, ID_LENGTH),
            json: value.slice(ID_LENGTH),
          });
        }
      });
      return records;
    },

    write: (id, json) =>
      !!attempt(() => {
        const area = storage();
        if (!area) return false;
        const key = prefix + id;
        const value = json ? clientId + json : '';
        const growth = value.length - (area.getItem(key)?.length ?? 0);
        if (growth > 0 && usedChars + growth > MAX_STORED_CHARS && id !== clientId) return false;
        if (json) area.setItem(key, value);
        else area.removeItem(key);
        usedChars += growth;
        return true;
      }),
  };
}
