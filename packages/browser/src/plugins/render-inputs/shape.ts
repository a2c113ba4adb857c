import { attempt } from '@firebreak/core';

/** Stands for the value of an accessor, which is never run. */
const GETTER = {};

/** Reads an own property without running any code of the app's. */
export function peek(owner: unknown, key: string | number): unknown {
  const property = attempt(() => Object.getOwnPropertyDescriptor(owner, key));
  return property?.get ? GETTER : property?.value;
}

// Not by `Object.prototype.toString`, which would run a getter for `Symbol.toStringTag`.
function objectShape(value: object): string {
  if (value === GETTER) return 'getter';
  if (Array.isArray(value)) return `array(${value.length})`;
  if (value instanceof Map) return `map(${Reflect.get(Map.prototype, 'size', value)})`;
  if (value instanceof Set) return `set(${Reflect.get(Set.prototype, 'size', value)})`;
  if (value instanceof Date)
    return isNaN(Date.prototype.getTime.call(value)) ? 'invalid date' : 'date';
  if (value instanceof Promise) return 'promise';
  if (value instanceof Error) return 'error';
  if (value instanceof EventTarget) return 'DOM object';
  if (ArrayBuffer.isView(value)) return 'binary';
  return peek(value, '$$typeof') ? 'element' : 'object';
}

/** A value's type and length, and nothing of its content. */
export function shapeOf(value: unknown): string {
  if (value === null || Number.isNaN(value)) return String(value);
  if (typeof value === 'string') return `string(${value.length})`;
  // A revoked proxy throws at any question.
  return typeof value === 'object'
    ? (attempt(() => objectShape(value)) ?? 'unreadable')
    : typeof value;
}

/** The shape without its length. */
export const kindOf = (value: unknown): string => shapeOf(value).split('(')[0]!;
