import { LRUCache } from 'lru-cache';

const MAX_ENTRIES = 500;

/** Most events come from a few lines of source, each of which is then read once. */
export function memoize<Result extends object | boolean>(
  read: (code: string) => Result,
): (code: string) => Result {
  let results: LRUCache<string, Result> | undefined;
  return (code) => {
    results ??= new LRUCache({ max: MAX_ENTRIES, memoMethod: (key) => read(key) });
    return results.memo(code);
  };
}
