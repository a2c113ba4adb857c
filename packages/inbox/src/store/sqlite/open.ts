import { chmodSync, existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { APPLICATION_ID, MIGRATIONS } from '../schema';
import { wrap, type Database } from './database';
import type { Driver } from './driver';
import { DatabaseFailure } from './failure';

export const OWNER_ONLY = 0o600;
/** Checking reads the whole file. In a larger one, damage is reported when it is met. */
const MAX_CHECKED_BYTES = 256 * 2 ** 20;

/** The file, and the two that SQLite keeps beside it while it is in use. */
export const filesOf = (file: string): string[] => [file, `${file}-wal`, `${file}-shm`];

/** Opens the file as it is. A locked one is waited for, so this is for commands and for starting up. */
export function connect(Driver: Driver, file: string): Database {
  if (statSync(file).isDirectory()) throw new Error('it is a folder');
  // An absolute path, since libsql would take a URL for a remote database.
  const database = wrap(new Driver(resolve(file)), file);
  database.exec('PRAGMA busy_timeout = 3000');
  return database;
}

/** Zero for a new file. Throws, before anything is written, if the file is not ours to change. */
export function schemaVersion(database: Database): number {
  const isBlank = database.value('SELECT count(*) FROM sqlite_master') === 0;
  if (isBlank) return 0;
  if (database.value('PRAGMA application_id') !== APPLICATION_ID) {
    throw new Error('it is the database of another program');
  }
  const version = database.value('PRAGMA user_version') ?? 0;
  if (version > MIGRATIONS.length) {
    throw new Error(
      `it has schema ${version}, and this release reads up to ${MIGRATIONS.length}; upgrade firebreak`,
    );
  }
  return version;
}

export function checkIntegrity(database: Database): void {
  const verdict = database.value<string>('PRAGMA quick_check(1)');
  if (verdict !== 'ok') throw new DatabaseFailure('damaged', verdict);
}

/** Access that its owner has given to a group alone is left as it is. */
function hideFromOthers(file: string): void {
  for (const path of filesOf(file)) {
    const stats = statSync(path, { throwIfNoEntry: false });
    const isOurs = stats && stats.uid === process.getuid?.();
    if (isOurs && stats.mode & 0o007) chmodSync(path, OWNER_ONLY);
  }
}

function migrate(database: Database): void {
  database.transaction(() => {
    // Read again, since another process may have been first.
    for (const migration of MIGRATIONS.slice(schemaVersion(database))) database.exec(migration);
    database.exec(`PRAGMA application_id = ${APPLICATION_ID}`);
    database.exec(`PRAGMA user_version = ${MIGRATIONS.length}`);
  });
}

/** Opens or creates the file, and brings its schema up to date. */
export function openDatabase(Driver: Driver, file: string): Database {
  mkdirSync(dirname(file), { recursive: true });
  if (!existsSync(file)) writeFileSync(file, '', { flag: 'a', mode: OWNER_ONLY });
  const database = connect(Driver, file);
  try {
    const version = schemaVersion(database);
    if (statSync(file).size <= MAX_CHECKED_BYTES) checkIntegrity(database);
    hideFromOthers(file);
    database.exec(`
      PRAGMA journal_mode = WAL;
      PRAGMA synchronous = FULL; -- a batch is on the disk before the relay acknowledges it
      PRAGMA secure_delete = ON; -- what is erased leaves no bytes behind
      PRAGMA journal_size_limit = ${8 * 2 ** 20};
      PRAGMA temp_store = MEMORY;
      PRAGMA foreign_keys = ON;`);
    if (version < MIGRATIONS.length) migrate(database);
    // SQLite waits by blocking the thread. From here on the writer does the waiting.
    database.exec('PRAGMA busy_timeout = 0');
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}
