import type { RenderInputs } from '@firebreak/core';
import { formatValue } from './values';

const KINDS = ['props', 'state', 'context'] as const;

/** What changed comes first, since the component could render before it did. */
export function describeInputs(inputs: RenderInputs | undefined): string[] {
  const shapes = KINDS.map((kind) => ({ kind, entries: Object.entries(inputs?.[kind] ?? {}) }));
  const now = new Map(
    shapes.flatMap(({ kind, entries }) =>
      entries.map(([path, shape]) => [`${kind}.${path}`, shape]),
    ),
  );
  const changes = Object.entries(inputs?.changed ?? {}).map(([path, before]) => {
    const shape = formatValue(now.get(path) ?? 'absent');
    return shape === before
      ? `${path} is another ${shape}`
      : `${path} is ${shape}, and was ${formatValue(before)}`;
  });
  const lists = shapes
    .filter(({ entries }) => entries.length > 0)
    .map(({ kind, entries }) => {
      const list = entries.map(([path, shape]) => `${path}: ${formatValue(shape)}`);
      return `${kind} { ${list.join(', ')} }`;
    });
  return [...changes, ...lists];
}
