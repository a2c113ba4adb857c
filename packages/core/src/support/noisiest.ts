/** The first to give up: the highest rank and, among equals, the oldest. */
export function noisiest<Item extends { rank: number }>(items: Iterable<Item>): Item {
  return [...items].reduce((worst, item) => (item.rank > worst.rank ? item : worst));
}
