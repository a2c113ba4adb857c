import { kindOf, peek } from './shape';

const MAX_KEYS = 30;
/** As a programmer writes a name. An address, an id, a date or a token has other signs, or more digits. */
const NAME =
  /^(data-|aria-)?[_$]{0,2}[a-zA-Z]([a-z_]|[A-Z](?![A-Z]{4})){0,30}\d{0,2}$|^[A-Z]+(_[A-Z]+)+$/;
/** Words that no table is keyed by. */
const FIELD =
  /^(id|name|email|title|label|type|status|value|url|data|items|current|width|x)$|^(is|has|on)[A-Z]|[a-z](Id|Name|At|Url|Count)$/;

export const isName = (key: string): boolean => NAME.test(key);

export const keysOf = (value: object): string[] => Object.keys(value).slice(0, MAX_KEYS);

/** A table's rows are of one kind, give or take an empty one. A record's fields mostly are not. */
function hasValuesAlike(value: object, keys: string[]): boolean {
  const filled = keys.map((key) => peek(value, key)).filter((item) => item != null);
  const kinds = new Set(filled.map(kindOf));
  return kinds.size === 1 && !kinds.has('function') && (filled.length > 1 || keys.length === 1);
}

/**
 * Whether an object's keys are code, as in `{ total, lines }`, and not data, as in `{ alice, bob }`.
 * A minifier keeps property names, so the component's own `source` can vouch for them.
 */
export function hasFieldNames(value: object, keys: string[], source: string): boolean {
  const names = keys.filter(isName);
  if (names.some((key) => FIELD.test(key) || isReadIn(source, key))) return true;
  return names.length === keys.length && keys.length < MAX_KEYS && !hasValuesAlike(value, keys);
}

function isReadIn(source: string, key: string): boolean {
  const name = key.replaceAll('$', '\\$');
  return new RegExp(`[\\w)\\]?]\\.${name}\\b|[{,] ?${name}:`).test(source);
}
