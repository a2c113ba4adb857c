import type { RenderInputs } from '@firebreak/core';
import { formatValue } from './values';

const KINDS = ['props', 'state', 'context'] as const;

const typeOf = (shape: string): string => shape.replace(/\(.*/, '');

/** A value that went missing is the likeliest cause, and then one of another type. */
const suspicion = ({ is, was }: { is: string; was: string }): number =>
  Number(/^(?:null|undefined|absent)$/.test(is)) + Number(typeOf(is) !== typeOf(was));

/** What changed comes first, since the component could render before it did. */
export function describeInputs(inputs: RenderInputs | undefined): string[] {
  const shapes = KINDS.map((kind) => ({ kind, entries: Object.entries(inputs?.[kind] ?? {}) }));
  const now = new Map(
    shapes.flatMap(({ kind, entries }) =>
      entries.map(([path, shape]) => [`${kind}.${path}`, shape]),
    ),
  );
  const changes = Object.entries(inputs?.changed ?? {})
    .map(([path, before]) => ({
      path,
      was: formatValue(before),
      is: formatValue(now.get(path) ?? 'absent'),
    }))
    .sort((a, b) => suspicion(b) - suspicion(a))
    .map(({ path, is, was }) =>
      is === was ? `${path} is another ${is}` : `${path} is ${is}, and was ${was}`,
    );
  const lists = shapes
    .filter(({ entries }) => entries.length > 0)
    .map(({ kind, entries }) => {
      const list = entries.map(([path, shape]) => `${path}: ${formatValue(shape)}`);
      return `${kind} { ${list.join(', ')} }`;
    });
  return [...changes, ...lists];
}
