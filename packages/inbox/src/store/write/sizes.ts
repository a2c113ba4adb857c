import type { Database } from '../sqlite/database';

/** Files a stored event under its group or release, for eviction. */
export function saveSize(database: Database, seq: number, bucket: string): void {
  database.run(
    'INSERT INTO sizes SELECT seq, type, :bucket, octet_length(body) FROM events WHERE seq = :seq',
    { seq, bucket },
  );
}

/** Without free pages, which SQLite reuses. */
export function bytesInUse(database: Database): number {
  const pragma = (name: string): number => database.value(`PRAGMA ${name}`)!;
  return (pragma('page_count') - pragma('freelist_count')) * pragma('page_size');
}
