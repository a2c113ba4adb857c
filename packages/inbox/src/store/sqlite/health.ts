import { existsSync } from 'node:fs';
import { MAX_EVENT_BYTES } from '../write/fit';
import type { Database } from './database';
import { DatabaseFailure, isDamaged, isDiskFull } from './failure';
import type { Writer } from './writer';

/** A small write may still fit where no event does, so this is as large as the largest. */
function writeProbe(database: Database): void {
  database.run(`INSERT INTO events (id, type, ordinal, received_at, body)
    VALUES ('probe', 'probe', 0, 0, zeroblob(${MAX_EVENT_BYTES.error}))`);
  database.run("DELETE FROM events WHERE id = 'probe'");
}

/** Rejects with the cause while events cannot be stored. */
export async function checkHealth(file: string, database: Database, writer: Writer): Promise<void> {
  const failure = database.damage() ?? writer.failure();
  if (isDamaged(failure)) throw failure;
  if (!existsSync(file)) throw new DatabaseFailure('gone');
  if (isDiskFull(file)) throw new DatabaseFailure('full');
  if (!failure) return;
  // Tried afresh, since a balancer that has been told of a failure sends no batch that could clear it.
  await writer.write(() => writeProbe(database));
  writer.clearFailure();
}
