// A source's scopes as the build records them in its map, so that the relay need not parse it.
import { asList, asText } from '@firebreak/report';
import type { Scope } from './function-scopes';

/** A component's name is left empty where it is the same as the function's. */
type Row = [name: string, component: string, start: number, bodyStart: number, end: number];

/** A text within the map, which is then read only for the sources that an event needs. */
export function recordScopes(scopes: Scope[] | undefined, sourceLength: number): string {
  const rows = scopes?.map(({ name, component, start, bodyStart, end }): Row => [
    name,
    component === name ? '' : component,
    start,
    bodyStart,
    end,
  ]);
  return JSON.stringify([sourceLength, rows ?? null]);
}

/** Throws if the record is malformed or is of another text. Undefined for a source that does not parse. */
export function readScopes(record: string, sourceLength: number): Scope[] | undefined {
  const [length, rows] = asList(JSON.parse(record));
  if (length !== sourceLength) throw new RangeError('These scopes are of another source.');
  if (rows === null) return undefined;
  let previous: Scope | undefined;
  return asList(rows).map((row) => {
    const [name, component, ...offsets] = asList(row);
    const [start = 0, bodyStart = 0, end = 0] = offsets.map(Number);
    while (previous && previous.end <= start) previous = previous.parent;
    previous = {
      name: asText(name),
      component: asText(component || name),
      start,
      bodyStart,
      end,
      parent: previous,
    };
    return previous;
  });
}
