const MAX_ENTRIES = 10_000;

/** Sets an entry of a map that keeps only the newest, since a relay lives long. */
export function remember<Value>(map: Map<string, Value>, key: string, value: Value): Value {
  map.set(key, value);
  if (map.size > MAX_ENTRIES) map.delete(map.keys().next().value!);
  return value;
}
