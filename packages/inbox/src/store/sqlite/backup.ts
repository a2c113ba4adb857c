import { randomUUID } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Database } from './database';
import { HOW_TO_GET_SQLITE, loadDriver } from './driver';
import { isLocked } from './failure';
import { checkIntegrity, connect, filesOf, OWNER_ONLY, schemaVersion } from './open';

function using<Result>(file: string, work: (database: Database) => Result): Result {
  const Driver = loadDriver();
  if (!Driver) throw new Error(`there is no SQLite: ${HOW_TO_GET_SQLITE}`);
  const database = connect(Driver, file);
  try {
    return work(database);
  } finally {
    database.close();
  }
}

/** Opens an inbox of any schema that this release reads, and migrates nothing. */
function usingInbox<Result>(file: string, work: (database: Database) => Result): Result {
  try {
    if (!existsSync(file)) throw new Error('there is no such file');
    return using(file, (database) => {
      if (schemaVersion(database) === 0) throw new Error('it is empty');
      return work(database);
    });
  } catch (cause) {
    throw new Error(`${file}: ${(cause as Error).message}`, { cause });
  }
}

function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => statSync(path, { throwIfNoEntry: false }));
  return Boolean(first && second && first.dev === second.dev && first.ino === second.ino);
}

/** Copies `source` as of one moment to a new file, which takes the name `target` only when it is whole. */
function copyWhole(source: string, target: string, makeRoom?: () => void): number {
  if (isSameFile(source, target)) throw new Error(`${target} is the database itself`);
  mkdirSync(dirname(target), { recursive: true });
  const temporary = resolve(`${target}.${randomUUID()}.tmp`);
  const descriptor = openSync(temporary, 'wx', OWNER_ONLY);
  try {
    const events = usingInbox(source, (database) => {
      checkIntegrity(database);
      database.run('VACUUM INTO :temporary', { temporary });
      return using(temporary, (copy) => copy.value('SELECT count(*) FROM events')!);
    });
    fsyncSync(descriptor);
    makeRoom?.();
    renameSync(temporary, target);
    return events;
  } finally {
    closeSync(descriptor);
    rmSync(temporary, { force: true });
  }
}

/** Copies an inbox, also while it is in use. Returns the number of events in the copy. */
export function backUp(file: string, backup: string): number {
  if (existsSync(backup) && !isSameFile(file, backup)) {
    const isBackup = (): boolean =>
      usingInbox(backup, (it) => it.value<string>('PRAGMA journal_mode') !== 'wal');
    if (!succeeds(isBackup)) throw new Error(`${backup} exists and is not an earlier backup`);
  }
  return copyWhole(file, backup);
}

function succeeds(check: () => boolean): boolean {
  try {
    return check();
  } catch {
    return false;
  }
}

/** Nobody gets this lock while another connection is open. A damaged file fails in other ways. */
function isInUse(file: string): boolean {
  try {
    using(file, (it) =>
      it.exec('PRAGMA busy_timeout = 0; PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT'),
    );
    return false;
  } catch (error) {
    return isLocked(error);
  }
}

/** Puts a backup in the inbox's place. What was there is kept, under the name returned as `replaced`. */
export function restore(backup: string, file: string): { events: number; replaced?: string } {
  const replaced = existsSync(file) ? `${file}.replaced-${Date.now()}` : undefined;
  const events = copyWhole(backup, file, () => {
    if (replaced && statSync(file).isDirectory()) throw new Error(`${file} is a folder`);
    if (replaced && isInUse(file)) throw new Error(`${file} is in use. Stop firebreak serve first`);
    // A log that stayed behind would be applied to the restored file, and ruin it.
    for (const path of filesOf(file).filter(existsSync)) {
      if (replaced) renameSync(path, replaced + path.slice(file.length));
      else rmSync(path);
    }
  });
  return { events, replaced };
}
