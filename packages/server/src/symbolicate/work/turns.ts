import { nodeBuiltin } from '../../node-builtin';

const TURN_MS = 10;

let turnStartedAt = 0;

/**
 * Runs a short piece of work, after letting the event loop go round if such pieces have held it
 * for a while. Awaiting alone would not: a chain of promises runs before any I/O.
 */
export async function inTurn<Result>(work: () => Result): Promise<Result> {
  while (performance.now() - turnStartedAt > TURN_MS) {
    const timers = nodeBuiltin('node:timers');
    if (!timers) break;
    const endedTurn = turnStartedAt;
    await new Promise(timers.setImmediate);
    // The first to wake starts the next turn, and the others share it.
    if (turnStartedAt === endedTurn) turnStartedAt = performance.now();
  }
  return work();
}
