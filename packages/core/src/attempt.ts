/** For reads that may throw and have no better answer than "nothing": getters, proxies, storage. */
export function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
