import { resolve } from 'node:path';
import { newId, type Batch } from '@firebreak/core';
import type { GroupDetail, GroupList, GroupQuery, Health } from '../api';
import { openDatabase, type Driver } from './database';
import { readDetail } from './detail';
import { readHealth } from './health';
import { listGroups } from './list';
import { DEFAULT_RETENTION, prune, type Retention } from './retention';
import { saveBatch } from './save';
import { HOUR_MS } from './schema';

export interface Store {
  /** Takes a symbolicated batch. It is on the disk when this returns. */
  save: (batch: Batch) => void;
  /** False when there is no such group. */
  setStatus: (groupId: string, status: 'open' | 'resolved') => boolean;
  list: (query: GroupQuery) => GroupList;
  detail: (groupId: string, eventId?: string) => GroupDetail | undefined;
  health: () => Health;
  /** Differs after every change. */
  revision: () => string;
  close: () => void;
}

async function loadDriver(): Promise<Driver | undefined> {
  try {
    return (await import('libsql')).default;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_MODULE_NOT_FOUND') return undefined;
    throw error;
  }
}

/** Undefined when the optional package `libsql` is not installed. */
export async function openStore(
  file: string,
  bounds: Partial<Retention> = {},
): Promise<Store | undefined> {
  const driver = await loadDriver();
  if (!driver) return undefined;
  // An absolute path, since libsql would take a URL for a remote database.
  const database = openDatabase(driver, resolve(file));
  const retention = { ...DEFAULT_RETENTION, ...bounds };
  let revision = '';

  function change<Result>(work: (now: number) => Result): Result {
    revision = newId();
    return database.transaction(() => work(Date.now()));
  }
  const expire = (): void => change((now) => prune(database, retention, now));

  expire();
  const timer = setInterval(() => {
    try {
      expire();
    } catch {
      // The next batch prunes too, and its failure is reported.
    }
  }, HOUR_MS).unref();

  return {
    save: (batch) =>
      change((now) => {
        saveBatch(database, batch, now);
        prune(database, retention, now);
      }),
    setStatus: (id, status) =>
      change((now) => {
        const sql = 'UPDATE groups SET status = :status, resolved_at = :now WHERE id = :id';
        return database.run(sql, { id, status, now }) > 0;
      }),
    list: (query) => listGroups(database, query, Date.now()),
    detail: (groupId, eventId) => readDetail(database, groupId, eventId, Date.now()),
    health: () => readHealth(database),
    revision: () => revision,
    close() {
      clearInterval(timer);
      database.close();
    },
  };
}
