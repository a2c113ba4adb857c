import type { Pattern } from './contract';

export function matchesAny(patterns: Pattern[] | undefined, text: string): boolean {
  // `search` ignores the `lastIndex` that a global regex would carry from one call to the next.
  return !!patterns?.some((pattern) =>
    typeof pattern === 'string' ? text.includes(pattern) : text.search(pattern) >= 0,
  );
}
