/** The index of the last number that is at most `limit`, or `from - 1`. The range is ascending. */
export function lastAtMost(
  numbers: ArrayLike<number>,
  limit: number,
  from = 0,
  to = numbers.length,
): number {
  let low = from;
  let high = to;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (numbers[middle]! <= limit) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
