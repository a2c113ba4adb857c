/** Both are beyond what core copies into an event, so what lies past them is never read. */
const MAX_DEPTH = 8;
const MAX_VALUES = 4000;

/** Errors, dates, collections and DOM nodes are left for core, which knows what is safe in each. */
const isData = (value: unknown): value is object =>
  Array.isArray(value) || {}.toString.call(value) === '[object Object]';

/** A copy that can be read without running the app's code, as a console shows an object. */
export function withoutGetters(root: unknown): unknown {
  const copies = new Map<object, object>();
  let room = MAX_VALUES;

  function copy(value: unknown, depth: number): unknown {
    if (room-- <= 0 || depth > MAX_DEPTH || !isData(value)) return value;
    if (copies.has(value)) return copies.get(value);
    const isList = Array.isArray(value);
    const result = (isList ? [] : {}) as Record<string, unknown>;
    copies.set(value, result);
    // A list is cut first, since listing its keys walks it all.
    for (const key of Object.keys(isList ? value.slice(0, MAX_VALUES) : value)) {
      const property = Object.getOwnPropertyDescriptor(value, key)!;
      result[key] = property.get ? '[Getter]' : copy(property.value, depth + 1);
    }
    return result;
  }

  return copy(root, 0);
}
