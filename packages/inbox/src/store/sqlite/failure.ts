import { statfsSync } from 'node:fs';
import { dirname } from 'node:path';

type Trouble = 'locked' | 'damaged' | 'full' | 'unwritable' | 'gone';

/** Less than one batch may take. */
const LEAST_FREE_BYTES = 2 ** 20;

/** SQLite's own sentences, which both drivers pass on under different codes. */
const SIGNS: [Trouble, RegExp][] = [
  ['locked', /database (table )?is locked/],
  ['damaged', /disk image is malformed|malformed (database schema|JSON)/],
  ['full', /database or disk is full/],
  ['unwritable', /disk I\/O error|readonly database|unable to open database/],
];

const EXPLANATIONS: Record<Trouble, string> = {
  locked: 'is locked by another program. Senders keep their events until it lets go',
  damaged:
    'is damaged. Put a backup in its place with firebreak restore, or move it away to start afresh',
  full: 'is on a full disk. Free some space',
  unwritable:
    "cannot be written. Check its disk's free space and quota, and that this user may write to it and its folder",
  gone: 'has been moved or deleted while in use. Restart firebreak serve',
};

/** False where the file system does not tell. */
export function isDiskFull(file: string): boolean {
  try {
    const { blocks, bavail, bfree, bsize } = statfsSync(dirname(file));
    // Some of a disk is kept for root.
    const free = process.getuid?.() === 0 ? bfree : bavail;
    return blocks > 0 && free * bsize < LEAST_FREE_BYTES;
  } catch {
    return false;
  }
}

/** A failure of the file rather than of this program, with its cause and its remedy. */
export class DatabaseFailure extends Error {
  constructor(
    readonly trouble: Trouble,
    cause?: unknown,
  ) {
    super(`the database ${EXPLANATIONS[trouble]}`, { cause });
  }
}

export function explain(error: unknown, file: string): unknown {
  const message = error instanceof Error ? error.message : '';
  const sign = SIGNS.find(([, pattern]) => pattern.test(message));
  if (!sign || error instanceof DatabaseFailure) return error;
  // When it is one of the files beside the database that cannot grow, SQLite only says "I/O error".
  const isFull = sign[0] === 'unwritable' && isDiskFull(file);
  return new DatabaseFailure(isFull ? 'full' : sign[0], error);
}

export const isLocked = (error: unknown): boolean =>
  error instanceof DatabaseFailure && error.trouble === 'locked';

export const isDamaged = (error: unknown): error is DatabaseFailure =>
  error instanceof DatabaseFailure && error.trouble === 'damaged';

/** SQLite has no checksums, so damage within a long text first shows here. */
export function parseStored<Value>(json: string): Value {
  try {
    return JSON.parse(json) as Value;
  } catch (error) {
    throw new DatabaseFailure('damaged', error);
  }
}
