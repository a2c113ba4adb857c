import { attempt, isObject, read } from './safe-access';

export const MAX_TEXT = 8192;
const MAX_DEPTH = 6;
/** What each value costs beside its text, so that a million empty ones are bounded too. */
const VALUE_COST = 8;
/** React hangs its tree on nodes and events. */
const INTERNAL_KEY = /^(__|_\w+Inst)/;
/** An error with one of these holds what was sent or validated, under keys that we cannot foresee. */
const INPUT_KEY = /^(request|response|config|headers|variables|arg|input|issues|inner)$/;
/** All that is taken from such an error, at any depth. */
const SAFE_KEY =
  /^(name|message|msg|title|detail|reason|code|status\w*|digest|type|url|response|data|errors?|graphQLErrors|extensions|issues|inner|path|key|loc|\w+Id|\d+)$/;

export function truncate(text: string, limit: number): string {
  // Half of a surrogate pair makes some databases reject the whole event.
  return text.length > limit ? text.slice(0, limit).replace(/[\ud800-\udbff]?$/, '…') : text;
}

/** graphql-request prints the request in its message, and a GraphQL server quotes a bad variable. */
export function copyText(text: string, limit: number): string {
  const holdsRequest = /"request":\{"query"| got invalid value/.test(text);
  return truncate(
    holdsRequest
      ? text.replace(/(?:: )?\{"response":[^\n]*|( got invalid value)[^\n]*/g, '$1')
      : text,
    limit,
  );
}

/** Unlike `instanceof`, the tag also recognises values from another realm. */
function kindOf(value: object): string {
  const tag = {}.toString.call(value).slice(8, -1);
  return tag.endsWith('Error') ? 'Error' : tag;
}

/** A collection as something with keys. A list is cut first, since listing its keys walks it all. */
function indexable(value: object, kind: string): object {
  if (kind === 'Map') return Object.fromEntries(value as Map<string, unknown>);
  if (kind === 'Set') return [...(value as Set<unknown>)].slice(0, MAX_TEXT);
  return kind === 'Array' ? (value as unknown[]).slice(0, MAX_TEXT) : value;
}

/**
 * Copies any value into JSON data of about `budget` characters, so that later changes to it don't
 * show. DOM nodes and other host objects are only named: their properties reach the whole page.
 */
export function snapshot<Value>(root: Value, budget = 3 * MAX_TEXT, isError?: boolean): Value {
  function text(value: unknown): string {
    const kept = copyText(String(value), Math.min(MAX_TEXT, Math.max(budget, 0)));
    budget -= kept.length;
    return kept;
  }

  function copy(
    value: unknown,
    parents: unknown[],
    inError?: boolean,
    isGuarded?: boolean,
  ): unknown {
    budget -= VALUE_COST;
    if (value == null || typeof value === 'number' || typeof value === 'boolean') return value;
    if (!isObject(value)) return text(value);
    if (parents.includes(value)) return '[Circular]';

    const kind = kindOf(value);
    if (kind === 'Date' || kind === 'URL') return text((value as unknown as Date).toJSON());
    if (parents.length > MAX_DEPTH || !/^(Object|Error|Array|Map|Set)$/.test(kind)) {
      return `[${kind}]`;
    }

    const isList = kind === 'Array' || kind === 'Set';
    const result = (isList ? [] : {}) as Record<string, unknown>;
    const source = indexable(value, kind);
    const keys = Object.keys(source);
    if (kind === 'Error') keys.unshift('name', 'message');
    inError ||= kind === 'Error';
    // An axios response is no error, but holds its request all the same.
    isGuarded ||= inError
      ? keys.some((key) => INPUT_KEY.test(key))
      : !!read(read(value, 'config'), 'headers');
    const path = [...parents, value];
    for (const key of keys) {
      if (budget < 0) break;
      const isPrivate = isGuarded ? !SAFE_KEY.test(key) : inError && INTERNAL_KEY.test(key);
      const item = isPrivate ? undefined : read(source, key);
      if (item === undefined) continue;
      const name = isList ? (result.length as number) : text(key);
      result[name] = attempt(() => copy(item, path, inError, isGuarded));
    }
    return result;
  }

  return attempt(() => copy(root, [], isError)) as Value;
}
