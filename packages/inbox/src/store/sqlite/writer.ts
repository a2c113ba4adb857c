import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Database } from './database';
import { DatabaseFailure, isLocked } from './failure';

const LOCK_PATIENCE_MS = 2000;
const LOCK_POLL_MS = 25;

export interface Writer {
  /** Runs `work` in a transaction: at once, unless another program holds the lock. */
  write: <Result>(work: (now: number) => Result) => Promise<Result>;
  /** A long job as short transactions, with other work between them. `step` returns whether there is more. */
  writeInSteps: (step: (now: number) => boolean) => Promise<void>;
  /** Why a write last failed. One that works says little: it may have been a smaller one. */
  failure: () => Error | undefined;
  clearFailure: () => void;
  /** The number of transactions so far. */
  writes: () => number;
  /** Later writes fail, and jobs end after their current step. */
  stop: () => void;
  isStopped: () => boolean;
}

export function createWriter(database: Database): Writer {
  let lockedSince: number | undefined;
  let lastTry = 0;
  let failure: Error | undefined;
  let writes = 0;
  let isStopped = false;

  /** Patience is for the lock and not for each write, or waiting requests would fill the relay. */
  function isWorthWaiting(): boolean {
    const now = performance.now();
    if (now - lastTry > 5 * LOCK_PATIENCE_MS) lockedSince = undefined;
    lastTry = now;
    lockedSince ??= now;
    return now - lockedSince < LOCK_PATIENCE_MS;
  }

  async function write<Result>(work: (now: number) => Result): Promise<Result> {
    for (;;) {
      if (isStopped) throw new Error('the inbox is closing');
      try {
        const result = database.transaction(() => work(Date.now()));
        lockedSince = undefined;
        writes++;
        return result;
      } catch (error) {
        if (!isLocked(error) || !isWorthWaiting()) {
          if (error instanceof DatabaseFailure) failure = error;
          throw error;
        }
      }
      await sleep(LOCK_POLL_MS);
    }
  }

  return {
    write,
    async writeInSteps(step) {
      while (await write(step)) await nextTurn();
    },
    failure: () => failure,
    clearFailure: () => (failure = undefined),
    writes: () => writes,
    stop: () => void (isStopped = true),
    isStopped: () => isStopped,
  };
}
