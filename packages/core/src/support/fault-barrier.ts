export type Log = (...details: unknown[]) => void;

export interface FaultBarrier {
  /** Runs our own work or a user's callback, so that no throw or rejection reaches the page. */
  run: <Result>(work: () => Result) => Result | undefined;
  /** Like `run`, with `depth` set meanwhile. */
  runAt: <Result>(depth: number, work: () => Result) => Result | undefined;
  /**
   * 0 outside the client, 1 at work on the app's own capture, and 2 on one that a callback made
   * during that work. A limit on it is what keeps callbacks from starting a loop.
   */
  readonly depth: number;
}

export function createFaultBarrier(log: Log): FaultBarrier {
  const run: FaultBarrier['run'] = (work) => {
    try {
      const result = work();
      if (result instanceof Promise) result.catch(log);
      return result;
    } catch (fault) {
      log(fault);
    }
  };

  const barrier = {
    run,
    depth: 0,
    runAt<Result>(depth: number, work: () => Result): Result | undefined {
      const outer = barrier.depth;
      barrier.depth = depth;
      const result = run(work);
      barrier.depth = outer;
      return result;
    },
  };
  return barrier;
}
