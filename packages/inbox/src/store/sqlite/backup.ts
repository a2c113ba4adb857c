import { randomUUID } from 'node:crypto';
import {
  chownSync,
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
import { DatabaseFailure, isLocked } from './failure';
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
export function usingInbox<Result>(file: string, work: (database: Database) => Result): Result {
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

/** The source is only read, so a failure to write is the copy's. */
function cannotWrite(target: string, cause: unknown): Error | undefined {
  const trouble = cause instanceof DatabaseFailure ? cause.trouble : undefined;
  const { code } = cause as NodeJS.ErrnoException;
  if (trouble === 'full' || code === 'ENOSPC' || code === 'EDQUOT') {
    return new Error(`cannot write ${target}: its disk is full. Free some space`, { cause });
  }
  if (trouble !== 'unwritable') return undefined;
  return new Error(`cannot write ${target}: check its disk's free space and quota`, { cause });
}

/** Returns the number of events in the copy. */
function copyInto(source: string, temporary: string, target: string): number {
  const outcome = usingInbox(source, (database) => {
    checkIntegrity(database);
    try {
      database.run('VACUUM INTO :temporary', { temporary });
    } catch (error) {
      const failure = cannotWrite(target, error);
      if (failure) return failure;
      throw error;
    }
    return using(temporary, (copy) => copy.value('SELECT count(*) FROM events')!);
  });
  if (outcome instanceof Error) throw outcome;
  return outcome;
}

/** Copies `source` as of one moment to a new file, which takes the name `target` only when it is whole. */
function copyWhole(source: string, target: string, makeRoom?: (copy: string) => void): number {
  if (isSameFile(source, target)) throw new Error(`${target} is the database itself`);
  mkdirSync(dirname(target), { recursive: true });
  const temporary = resolve(`${target}.${randomUUID()}.tmp`);
  const descriptor = openSync(temporary, 'wx', OWNER_ONLY);
  try {
    const events = copyInto(source, temporary, target);
    fsyncSync(descriptor);
    makeRoom?.(temporary);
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

/** A file that root restores must stay the server's own, or the server could not start. */
function handOver(copy: string, model: string): void {
  if (process.getuid?.() !== 0) return;
  const { uid, gid } = statSync(model);
  chownSync(copy, uid, gid);
}

/**
 * Puts a backup in the inbox's place. What was there is kept, under the name returned as `replaced`.
 * With nothing there the path is most likely wrong, and the real inbox would stay as it is.
 */
export function restore(
  backup: string,
  file: string,
  { mayCreate = false } = {},
): { events: number; replaced?: string } {
  const replaced = existsSync(file) ? `${file}.replaced-${Date.now()}` : undefined;
  if (!replaced && !mayCreate) {
    throw new Error(
      `there is no database at ${resolve(file)} to replace. Name it with --db, or add --create to make one there`,
    );
  }
  const events = copyWhole(backup, file, (copy) => {
    if (replaced && statSync(file).isDirectory()) throw new Error(`${file} is a folder`);
    if (replaced && isInUse(file)) throw new Error(`${file} is in use. Stop firebreak serve first`);
    handOver(copy, replaced ? file : dirname(file));
    // A log that stayed behind would be applied to the restored file, and ruin it.
    for (const path of filesOf(file).filter(existsSync)) {
      if (replaced) renameSync(path, replaced + path.slice(file.length));
      else rmSync(path);
    }
  });
  return { events, replaced };
}
