import { truncate, type RenderInputs } from '@firebreak/core';
import { hasFieldNames, isName, keysOf } from './keys';
import type { Inputs } from './read-inputs';
import { kindOf, peek, shapeOf } from './shape';

const MAX_DEPTH = 4;
const MAX_PATHS = { props: 40, state: 20, context: 20 };
const MAX_CHANGES = 15;
const MAX_KEPT_TEXT = 100;
const MAX_ITEMS_SEARCHED = 100;
const MAX_ITEMS_SHOWN = 3;

export interface Rules {
  keep: readonly string[];
  /** The failing component's code. */
  source: string;
  /** By `performance.now()`. */
  deadline: number;
}

/** One place in the inputs. */
interface Spot {
  path: string;
  depth: number;
  value: unknown;
  /** Absent where the last good render had nothing to compare with. */
  before?: { value: unknown };
  isKept?: boolean;
}

const isPrimitive = (value: unknown): boolean => Object(value) !== value;

function describeValue(value: unknown, isKept?: boolean): string {
  if (isKept && typeof value === 'string') return JSON.stringify(truncate(value, MAX_KEPT_TEXT));
  return isKept && /number|boolean/.test(typeof value) ? String(value) : shapeOf(value);
}

/** The first item, and those that are built differently: one of them is the likely culprit. */
function tellingIndexes(list: unknown[]): number[] {
  const firstByOutline = new Map<string, number>();
  for (let index = 0; index < Math.min(list.length, MAX_ITEMS_SEARCHED); index++) {
    const item = peek(list, index);
    const fields = kindOf(item) === 'object' ? keysOf(item as object) : [];
    const outline = [item, ...fields.map((key) => peek(item, key))].map(kindOf).join();
    if (!firstByOutline.has(outline)) firstByOutline.set(outline, index);
  }
  return [...firstByOutline.values()].slice(0, MAX_ITEMS_SHOWN);
}

function spotsWithin(parent: Spot, { keep, source }: Rules): Spot[] {
  const { value, depth } = parent;
  const kind = kindOf(value);
  const before =
    parent.before && kindOf(parent.before.value) === kind
      ? (parent.before.value as object)
      : undefined;

  function spotAt(key: string | number, label: string): Spot {
    const path = (parent.path + label).replace(/^\./, '');
    const isKept = parent.isKept || keep.includes(key as string) || keep.includes(path);
    return {
      path,
      depth: depth + 1,
      value: peek(value, key),
      before: before && { value: peek(before, key) },
      isKept,
    };
  }

  if (kind === 'array')
    return tellingIndexes(value as unknown[]).map((index) => spotAt(index, `[${index}]`));
  if (kind !== 'object') return [];

  // With the keys that have gone, since a missing one is a common cause.
  const keys = [...new Set([...keysOf(value as object), ...keysOf(before ?? {})])];
  // A list holds records far more often than tables.
  const isListItem = parent.path.endsWith(']') && keys.every(isName);
  const areFields = !depth || isListItem || hasFieldNames(value as object, keys, source);
  const isShown = (key: string): boolean =>
    parent.isKept ||
    keep.includes(key) ||
    (areFields && (isName(key) || (!depth && /^#\d+$/.test(key))));
  const spots = keys.filter(isShown).map((key) => spotAt(key, `.${truncate(key, MAX_KEPT_TEXT)}`));
  const hidden = keys.find((key) => !isShown(key));
  return hidden === undefined ? spots : [...spots, spotAt(hidden, '.*')];
}

/** Objects and functions are often made anew for each render, so only their shape counts. */
function hasChanged({ value, before }: Spot): boolean {
  if (!before || Object.is(value, before.value)) return false;
  return isPrimitive(value) || shapeOf(value) !== shapeOf(before.value);
}

/** Goes breadth first, so that a large value cannot crowd out its neighbours. */
export function describeInputs(
  now: Inputs,
  before: Inputs | undefined,
  rules: Rules,
): RenderInputs {
  const inputs: RenderInputs = {};
  let changes = 0;
  for (const part of ['props', 'state', 'context'] as const) {
    const spots = spotsWithin(
      { path: '', depth: 0, value: now[part], before: before && { value: before[part] } },
      rules,
    )
      // A hook that comes after the throw has not run, which is no change.
      .filter(({ path }) => part === 'props' || path in now[part]);
    for (let index = 0; index < Math.min(spots.length, MAX_PATHS[part]); index++) {
      const spot = spots[index]!;
      (inputs[part] ??= {})[spot.path] = describeValue(spot.value, spot.isKept);
      if (hasChanged(spot) && changes++ < MAX_CHANGES) {
        (inputs.changed ??= {})[`${part}.${spot.path}`] = describeValue(
          spot.before!.value,
          spot.isKept,
        );
      }
      const hasRoom = spots.length < MAX_PATHS[part] && performance.now() < rules.deadline;
      if (hasRoom && spot.depth < MAX_DEPTH) spots.push(...spotsWithin(spot, rules));
    }
  }
  return inputs;
}
