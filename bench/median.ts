export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? NaN;
}

/** The median of each side of interleaved rounds. */
export function pairedMedians(rounds: number[][]): [number, number] {
  const side = (index: number): number => median(rounds.map((round) => round[index] ?? NaN));
  return [side(0), side(1)];
}
