import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readDetail } from './read/detail';
import { listGroups } from './read/list';
import { MIGRATIONS } from './schema';
import { backUp, usingInbox } from './sqlite/backup';
import { schemaVersion } from './sqlite/open';
import { openStore, type Store } from './store';

export type Reader = Pick<Store, 'list' | 'detail'>;

/** Upgrading the file itself would lock out the earlier release that may still be serving it. */
function readUpgradedCopy<Result>(file: string, read: (reader: Reader) => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), 'firebreak-'));
  let store: Store | undefined;
  try {
    backUp(file, join(folder, 'copy.db'));
    store = openStore(join(folder, 'copy.db'))!;
    return read(store);
  } finally {
    store?.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Reads an inbox or a backup, also while it is in use, and changes nothing in it. */
export function readInboxFile<Result>(file: string, read: (reader: Reader) => Result): Result {
  if (usingInbox(file, schemaVersion) < MIGRATIONS.length) return readUpgradedCopy(file, read);
  return usingInbox(file, (database) =>
    read({
      list: (query) => listGroups(database, query, Date.now()),
      detail: (groupId, eventId) => readDetail(database, groupId, eventId, Date.now()),
    }),
  );
}
