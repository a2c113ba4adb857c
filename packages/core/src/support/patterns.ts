import type { Pattern } from '../model';
import { attempt } from './safe-access';

export function matchesAny(patterns: Pattern[] | undefined, text: string): boolean {
  // `search` ignores the `lastIndex` that a global regex would carry from one call to the next.
  return !!patterns?.some((pattern) =>
    typeof pattern === 'string' ? text.includes(pattern) : attempt(() => text.search(pattern) >= 0),
  );
}
