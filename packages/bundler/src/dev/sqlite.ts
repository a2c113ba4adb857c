import { createRequire, isBuiltin } from 'node:module';

/** Without loading it or the receiver, which waits for the first error. */
export function hasSqlite(): boolean {
  if (isBuiltin('node:sqlite')) return true;
  try {
    createRequire(import.meta.url).resolve('libsql');
    return true;
  } catch {
    return false;
  }
}
