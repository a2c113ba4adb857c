export type Log = (...details: unknown[]) => void;

type Run = <Result>(work: () => Result) => Result | undefined;

export interface FaultBarrier {
  /** Runs our own work or a user's callback, so that no throw or rejection reaches the page. */
  run: Run;
  /** Like `run`, for the pipeline: callbacks that re-enter it meanwhile could start a loop. */
  lock: Run;
  isLocked: () => boolean;
}

export function createFaultBarrier(log: Log): FaultBarrier {
  let locked = false;

  const run: Run = (work) => {
    try {
      const result = work();
      if (result instanceof Promise) result.catch(log);
      return result;
    } catch (fault) {
      log(fault);
    }
  };

  return {
    run,
    isLocked: () => locked,
    lock(work) {
      locked = true;
      const result = run(work);
      locked = false;
      return result;
    },
  };
}
