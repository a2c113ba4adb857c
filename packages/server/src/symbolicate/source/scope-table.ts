import type { Scope } from './function-scopes';
import { lastAtMost } from '../sorted';

const [BODY_START, END, PARENT, NAME_AT, COMPONENT_AT, NAMES_END, FIELDS] = [0, 1, 2, 3, 4, 5, 6];

/** A source's scopes in order of their start, at a fifth of the room that objects would take. */
export interface ScopeTable {
  starts: Int32Array;
  fields: Int32Array;
  /** Every name, end to end. A copy, where the parser's own would keep the whole source alive. */
  names: string;
}

export function packScopes(scopes: Scope[]): ScopeTable {
  const indices = new Map<Scope | undefined, number>(scopes.map((scope, index) => [scope, index]));
  const fields = new Int32Array(scopes.length * FIELDS);
  let length = 0;
  const names = scopes.flatMap(({ name, component, bodyStart, end, parent }, index) => {
    const bounds = [length, (length += name.length), (length += component.length)];
    fields.set([bodyStart, end, indices.get(parent) ?? -1, ...bounds], index * FIELDS);
    return [name, component];
  });
  return { starts: Int32Array.from(scopes, ({ start }) => start), fields, names: names.join('') };
}

export const bytesOfScopes = ({ starts, fields, names }: ScopeTable): number =>
  starts.byteLength + fields.byteLength + names.length;

export function innermostScope(
  { starts, fields, names }: ScopeTable,
  offset: number,
): Scope | undefined {
  let index = lastAtMost(starts, offset);
  while (index >= 0 && fields[index * FIELDS + END]! <= offset) {
    index = fields[index * FIELDS + PARENT]!;
  }
  if (index < 0) return undefined;
  const at = index * FIELDS;
  return {
    name: names.slice(fields[at + NAME_AT], fields[at + COMPONENT_AT]),
    component: names.slice(fields[at + COMPONENT_AT], fields[at + NAMES_END]),
    start: starts[index]!,
    bodyStart: fields[at + BODY_START]!,
    end: fields[at + END]!,
  };
}
