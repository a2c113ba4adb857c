export function printTable(title: string, header: string[], rows: (string | number)[][]): void {
  const format = (cell: string | number): string =>
    typeof cell === 'string'
      ? cell
      : cell.toLocaleString('en-US', { maximumFractionDigits: cell < 10 ? 2 : cell < 100 ? 1 : 0 });
  const lines = [header, header.map(() => '---'), ...rows.map((row) => row.map(format))];
  console.log(`\n## ${title}\n\n${lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}\n`);
}

export function printTarget(
  name: string,
  value: number,
  comparison: '<=' | '>=',
  target: number,
): void {
  const isMet = comparison === '<=' ? value <= target : value >= target;
  console.log(
    `${isMet ? 'met   ' : 'MISSED'} ${name}: ${+value.toFixed(2)} (target ${comparison} ${target})`,
  );
}
