export type Values = Record<string, string | number | null>;

export interface Statement {
  run: (values: Values) => { changes: number | bigint };
  all: (values: Values) => unknown[];
}

/** What `node:sqlite` and `libsql` have in common. */
export interface Connection {
  exec: (sql: string) => unknown;
  prepare: (sql: string) => Statement;
  close: () => unknown;
}

export type Driver = new (file: string) => Connection;

export const HOW_TO_GET_SQLITE = 'use Node 22.13 or later, or run: npm install --save-dev libsql';

/** Node 22 warns as the module loads. Our users did not choose it, and can do nothing about that. */
function loadBuiltIn(): Driver | undefined {
  const original = Object.getOwnPropertyDescriptor(process, 'emitWarning')!;
  process.emitWarning = () => {};
  try {
    const sqlite = process.getBuiltinModule('node:sqlite') as { DatabaseSync: Driver } | undefined;
    return sqlite?.DatabaseSync;
  } finally {
    Object.defineProperty(process, 'emitWarning', original);
  }
}

/** Required in a way that an app's bundler does not follow, since it is optional and native. */
function loadLibsql(): Driver | undefined {
  const load = process.getBuiltinModule('node:module').createRequire(import.meta.url);
  try {
    load.resolve('libsql');
  } catch {
    return undefined;
  }
  return load('libsql') as Driver;
}

/** Node's own SQLite, or else the optional package. Both read and write the same files. */
export const loadDriver = (): Driver | undefined => loadBuiltIn() ?? loadLibsql();
