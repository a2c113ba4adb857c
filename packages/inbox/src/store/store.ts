import { newId, type Batch } from '@firebreak/core';
import type { GroupDetail, GroupList, GroupQuery, Health } from '../api';
import { currentGroupId, readDetail } from './read/detail';
import { readHealth } from './read/health';
import { listGroups } from './read/list';
import { readStatistics, type Statistics } from './read/statistics';
import { loadDriver } from './sqlite/driver';
import { checkHealth } from './sqlite/health';
import { openDatabase } from './sqlite/open';
import { createWriter } from './sqlite/writer';
import { deleteGroup, eraseUser } from './upkeep/erase';
import { evict } from './upkeep/evict';
import { expire } from './upkeep/expire';
import { trackSenders } from './upkeep/floods';
import { applyLateMaps, type Symbolicate } from './upkeep/late-maps';
import { regroupOutdated } from './upkeep/regroup';
import { DEFAULT_RETENTION, type Eviction, type Retention } from './upkeep/retention';
import { hasDueAlerts, raiseAlerts, takeAlerts, type Alert } from './write/alerts';
import { saveBatch } from './write/save';
import { decide, type Decision } from './write/status';

export interface StoreOptions {
  retention?: Partial<Retention>;
  /** The fewest events that make a spike. Without it, no alerts are raised. */
  spikeEvents?: number;
  onEvict?: (eviction: Eviction) => void;
  /** An event of this type was over its cap, and was stored shortened. */
  onTrim?: (type: string) => void;
}

/** Reads answer at once. Changes wait, without blocking, while another program holds the lock. */
export interface Store {
  /** Takes a symbolicated batch. It is on the disk when this resolves. */
  save: (batch: Batch) => Promise<void>;

  list: (query: GroupQuery) => GroupList;
  detail: (groupId: string, eventId?: string) => GroupDetail | undefined;
  health: () => Health;
  statistics: () => Statistics;
  /** Differs after every change, also one by another process. */
  revision: () => string;

  /** False when there is no such group. */
  decide: (groupId: string, decision: Decision) => Promise<boolean>;
  deleteGroup: (groupId: string) => Promise<boolean>;
  /** Takes an id, email or username, and resolves with the number of events erased. */
  eraseUser: (name: string) => Promise<number>;

  /** Deletes what is past the retention's age or, after that was lowered, its other bounds. */
  prune: () => Promise<void>;
  /** Both resolve with the number of stored errors that they revised. */
  regroupOutdated: () => Promise<number>;
  applyLateMaps: (symbolicate: Symbolicate) => Promise<number>;
  hasDueAlerts: () => boolean;
  takeAlerts: () => Promise<Alert[]>;

  /** Rejects with the cause while the file is locked, damaged, gone or on a full disk. */
  checkHealth: () => Promise<void>;
  close: () => void;
}

/** Undefined when there is no SQLite. Throws when the file cannot be used. */
export function openStore(file: string, options: StoreOptions = {}): Store | undefined {
  const driver = loadDriver();
  if (!driver) return undefined;
  const { spikeEvents, onEvict = () => {}, onTrim = () => {} } = options;
  const retention = { ...DEFAULT_RETENTION, ...options.retention };
  const database = openDatabase(driver, file);
  trackSenders(database);
  const writer = createWriter(database);
  const opening = newId();

  async function save(batch: Batch): Promise<void> {
    const { trimmed, evictions } = await writer.write((now) => {
      const { arrivals, trimmed } = saveBatch(database, batch, now);
      if (spikeEvents) for (const it of arrivals) raiseAlerts(database, it, spikeEvents, now);
      return { trimmed, evictions: evict(database, retention) };
    });
    for (const type of trimmed) onTrim(type);
    for (const eviction of evictions) onEvict(eviction);
  }

  async function prune(): Promise<void> {
    const expired = await expire(database, writer, retention.days);
    const evicted = await writer.write(() => evict(database, retention));
    for (const eviction of [...expired, ...evicted]) onEvict(eviction);
  }

  function close(): void {
    if (writer.isStopped()) return;
    writer.stop();
    try {
      // So that the file alone holds everything, whenever the driver lets go of it.
      database.all('PRAGMA wal_checkpoint(TRUNCATE)');
    } catch {
      // The log stays, and is read at the next start.
    }
    database.close();
  }

  return {
    ...{ save, prune, close },
    checkHealth: () => checkHealth(file, database, writer),
    list: (query) => listGroups(database, query, Date.now()),
    detail: (groupId, eventId) => readDetail(database, groupId, eventId, Date.now()),
    health: () => readHealth(database),
    statistics: () => readStatistics(database),
    revision: () => `${opening} ${writer.writes()} ${database.value('PRAGMA data_version')}`,
    decide: (id, decision) =>
      writer.write((now) => decide(database, currentGroupId(database, id), decision, now)),
    deleteGroup: (id) => deleteGroup(database, writer, currentGroupId(database, id)),
    eraseUser: (name) => eraseUser(database, writer, name),
    regroupOutdated: () => regroupOutdated(database, writer),
    applyLateMaps: (symbolicate) => applyLateMaps(database, writer, symbolicate),
    hasDueAlerts: () => hasDueAlerts(database, Date.now()),
    takeAlerts: () => writer.write((now) => takeAlerts(database, now)),
  };
}
