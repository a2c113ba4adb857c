type Trouble = 'locked' | 'damaged' | 'full' | 'unwritable';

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
    'cannot be written. Check its disk, and that this user may write to it and its folder',
};

/** A failure of the file rather than of this program, with its cause and its remedy. */
export class DatabaseFailure extends Error {
  constructor(
    readonly trouble: Trouble,
    cause?: unknown,
  ) {
    super(`the database ${EXPLANATIONS[trouble]}`, { cause });
  }
}

export function explain(error: unknown): unknown {
  const message = error instanceof Error ? error.message : '';
  const sign = SIGNS.find(([, pattern]) => pattern.test(message));
  return sign && !(error instanceof DatabaseFailure) ? new DatabaseFailure(sign[0], error) : error;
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
