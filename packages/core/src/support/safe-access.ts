/** For reads that may throw and have no better answer than "nothing": getters, proxies, storage. */
export function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' ? value !== null : typeof value === 'function';

/** Not through `attempt`: every capture reads several properties, and closures would double its cost. */
export function read(value: unknown, key: string): unknown {
  try {
    return (value as Record<string, unknown> | undefined)?.[key];
  } catch {
    return undefined;
  }
}
