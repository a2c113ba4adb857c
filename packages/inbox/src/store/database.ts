import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import type Libsql from 'libsql';
import { APPLICATION_ID, MIGRATIONS } from './schema';

export type Driver = typeof Libsql;
type Values = Record<string, string | number | null>;

export interface Database {
  /** Returns the number of rows changed. */
  run: (sql: string, values?: Values) => number;
  all: <Row>(sql: string, values?: Values) => Row[];
  /** The first column of the first row. */
  value: <Value = number>(sql: string, values?: Values) => Value | undefined;
  transaction: <Result>(work: () => Result) => Result;
  close: () => void;
}

/** SQLite's text functions stop at a NUL. */
function withoutNul(values: Values): Values {
  const entries = Object.entries(values).map(([name, value]) => [
    name,
    typeof value === 'string' ? value.replaceAll('\0', '\uFFFD') : value,
  ]);
  return Object.fromEntries(entries) as Values;
}

function wrap(connection: Libsql.Database): Database {
  const statements = new Map<string, Libsql.Statement<[Values]>>();
  function prepare(sql: string): Libsql.Statement<[Values]> {
    if (!statements.has(sql)) statements.set(sql, connection.prepare<[Values]>(sql));
    return statements.get(sql)!;
  }
  const all = <Row>(sql: string, values: Values = {}): Row[] =>
    prepare(sql).all(withoutNul(values)) as Row[];

  return {
    all,
    run: (sql, values = {}) => prepare(sql).run(withoutNul(values)).changes,
    value: <Value>(sql: string, values?: Values) =>
      Object.values(all<Record<string, Value>>(sql, values)[0] ?? {})[0] ?? undefined,
    transaction(work) {
      connection.exec('BEGIN IMMEDIATE');
      try {
        const result = work();
        connection.exec('COMMIT');
        return result;
      } catch (error) {
        // A full disk has rolled back already.
        if (connection.inTransaction) connection.exec('ROLLBACK');
        throw error;
      }
    },
    close: () => void connection.close(),
  };
}

/** Zero for a new file. Throws, before anything is written, if the file is not ours to change. */
function schemaVersion(database: Database): number {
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

/** Opens or creates the file, and brings its schema up to date. */
export function openDatabase(Driver: Driver, file: string): Database {
  mkdirSync(dirname(file), { recursive: true });
  const connection = new Driver(file);
  const database = wrap(connection);
  try {
    connection.exec('PRAGMA busy_timeout = 3000');
    schemaVersion(database);
    // FULL: a batch is on the disk before the relay acknowledges it.
    connection.exec(
      'PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON',
    );
    database.transaction(() => {
      for (const migration of MIGRATIONS.slice(schemaVersion(database))) connection.exec(migration);
      connection.exec(`PRAGMA application_id = ${APPLICATION_ID}`);
      connection.exec(`PRAGMA user_version = ${MIGRATIONS.length}`);
    });
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}
