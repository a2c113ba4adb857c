export function keysDiffer(prev: unknown[] = [], next: unknown[] = []): boolean {
  return prev.length !== next.length || prev.some((key, index) => !Object.is(key, next[index]));
}
