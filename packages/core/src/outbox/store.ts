import { mayStore, storageNameOf, type KeyValueStorage } from '../model';
import { attempt, type ClientContext } from '../support';

const FORMAT = 'firebreak:1:';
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
  /** Removes the records of other destinations for which `isStale` holds, with their writers' leases. */
  sweep: (isStale: (json: string) => boolean) => void;
  /** Removes all that is stored under this destination's name, by the outbox or by a plugin. */
  erase: () => void;
}

/**
 * Format 1: a key per record, `firebreak:1:<destination>:<id>`, so that tabs never rewrite a shared
 * list. The value is the writer's id followed by JSON, so that a scan need not parse it.
 */
export function createStore({ options, platform, sessionId: clientId }: ClientContext): Store {
  const name = `${storageNameOf(options)}:`;
  const prefix = FORMAT + name;
  const storage = (): KeyValueStorage | undefined =>
    mayStore(options) ? platform.storage?.() : undefined;
  let usedChars = 0;

  /** A key's space is all that comes before its id. */
  function visitKeys(
    open: typeof storage | undefined,
    visit: (area: KeyValueStorage, key: string, space: string) => void,
  ): void {
    attempt(() => {
      const area = open?.();
      for (const key of Object.keys(area ?? {})) visit(area!, key, key.slice(0, -ID_LENGTH));
    });
  }

  function read(area: KeyValueStorage, key: string): StoredRecord {
    const value = area.getItem(key) ?? '';
    return { writer: value.slice(0, ID_LENGTH), json: value.slice(ID_LENGTH) };
  }

  return {
    readAll() {
      const records = new Map<string, StoredRecord>();
      usedChars = 0;
      visitKeys(storage, (area, key, space) => {
        if (space !== prefix) return;
        const record = read(area, key);
        usedChars += ID_LENGTH + record.json.length;
        records.set(key.slice(-ID_LENGTH), record);
      });
      return records;
    },

    sweep: (isStale) =>
      visitKeys(storage, (area, key, space) => {
        if (space === prefix || !space.startsWith(FORMAT)) return;
        const { writer, json } = read(area, key);
        if (!isStale(json)) return;
        area.removeItem(key);
        area.removeItem(space + writer);
      }),

    erase: () =>
      visitKeys(platform.storage, (area, key, space) => {
        if (space.startsWith('firebreak:') && space.endsWith(`:${name}`)) area.removeItem(key);
      }),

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
