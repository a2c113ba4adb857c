import type { Connection, Statement, Values } from './driver';
import { explain, isDamaged } from './failure';

export interface Database {
  exec: (sql: string) => void;
  /** Returns the number of rows changed. Values that the statement does not name are ignored. */
  run: (sql: string, values?: Values) => number;
  all: <Row>(sql: string, values?: Values) => Row[];
  /** The first column of every row. */
  column: <Value = number>(sql: string, values?: Values) => Value[];
  /** The first column of the first row. */
  value: <Value = number>(sql: string, values?: Values) => Value | undefined;
  transaction: <Result>(work: () => Result) => Result;
  /** Set once any statement has met a damaged page. */
  damage: () => Error | undefined;
  close: () => void;
}

/** `node:sqlite` refuses a value that has no parameter, and SQLite's text functions stop at a NUL. */
function toParameters(names: string[], values: Values): Values {
  const parameters: Values = {};
  for (const name of names) {
    const value = values[name] ?? null;
    parameters[name] = typeof value === 'string' ? value.replaceAll('\0', '\uFFFD') : value;
  }
  return parameters;
}

/** Searches make statements of many shapes, so the cache starts again when it has this many. */
const MAX_STATEMENTS = 500;

export function wrap(connection: Connection, file: string): Database {
  const statements = new Map<string, { statement: Statement; names: string[] }>();
  let damage: Error | undefined;
  let isClosed = false;

  function explaining<Result>(work: () => Result): Result {
    // libsql would end the process.
    if (isClosed) throw new Error('the inbox is closed');
    try {
      return work();
    } catch (cause) {
      const error = explain(cause, file);
      if (isDamaged(error)) damage = error;
      throw error;
    }
  }

  function execute<Method extends keyof Statement>(method: Method, sql: string, values: Values) {
    return explaining(() => {
      if (!statements.has(sql)) {
        if (statements.size >= MAX_STATEMENTS) statements.clear();
        const names = [...new Set(sql.match(/(?<=:)[a-z]\w*/gi))];
        statements.set(sql, { statement: connection.prepare(sql), names });
      }
      const { statement, names } = statements.get(sql)!;
      return statement[method](toParameters(names, values)) as ReturnType<Statement[Method]>;
    });
  }

  const exec = (sql: string): void => void explaining(() => connection.exec(sql));
  const all = <Row>(sql: string, values: Values = {}): Row[] =>
    execute('all', sql, values) as Row[];
  const column = <Value>(sql: string, values?: Values): Value[] =>
    all<Record<string, Value>>(sql, values).map((row) => Object.values(row)[0]!);

  function rollBack(): void {
    try {
      connection.exec('ROLLBACK');
    } catch {
      // A full disk has rolled back already.
    }
  }

  return {
    exec,
    all,
    column,
    run: (sql, values = {}) => Number(execute('run', sql, values).changes),
    value: <Value>(sql: string, values?: Values) => column<Value>(sql, values)[0] ?? undefined,
    transaction(work) {
      exec('BEGIN IMMEDIATE');
      try {
        const result = work();
        exec('COMMIT');
        return result;
      } catch (error) {
        rollBack();
        throw error;
      }
    },
    damage: () => damage,
    close() {
      isClosed = true;
      statements.clear();
      connection.close();
    },
  };
}
