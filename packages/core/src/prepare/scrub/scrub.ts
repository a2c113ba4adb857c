import type { ErrorReport, FirebreakEvent, ScrubOptions } from '../../model';
import { copyText, isObject, matchesAny } from '../../support';
import { maskAccounts } from './accounts';
import { MASK } from './mask';
import { isSecretEntry, maskAssignments, SECRET_WORD } from './secret-keys';
import { maskShapes } from './shapes';
import { maskPaths, stripUrls } from './urls';

/** With `SECRET_WORD`, what any of the rules needs. Most frames have none of it. */
const WORTH_A_LOOK = /[@=]|%40|earer |eyJ|\b(sk|gh.|xox.)[_-]|AKIA|(\d[ -]?){13}/;

/** Fields that hold the app's data. The rest of an event is ours, or deliberate like `user`. */
const DATA_FIELDS = ['props', 'extra', 'contexts', 'tags', 'data', 'inputs'];
const TEXT_FIELDS = ['url', 'message', 'stack', 'componentStack', 'fingerprint'];

/** Such as `null` or `string(7)`, which gives nothing away. A value stands there as JSON. */
const SHAPE = /^[a-z]+(\(\d+\))?$/;

export function scrubText(text: string, { patterns = [], keepParams }: ScrubOptions = {}): string {
  // A stack may hold an earlier message than its error does.
  text = maskAccounts(copyText(text, Infinity));
  if (WORTH_A_LOOK.test(text) || SECRET_WORD.test(text)) {
    text = maskShapes(maskAssignments(stripUrls(text, keepParams)));
  }
  return patterns.reduce<string>(
    (result, pattern) =>
      typeof pattern === 'string'
        ? result.replaceAll(pattern, MASK)
        : result.replace(new RegExp(pattern, pattern.flags.replace(/g|$/, 'g')), MASK),
    maskPaths(text),
  );
}

/** Returns a copy with secrets masked by key and by shape, and URLs stripped. */
export function scrubEvent(
  event: FirebreakEvent,
  options: ScrubOptions,
  mask = (text: string): string => scrubText(text, options),
): FirebreakEvent {
  const inputGroups: unknown[] = Object.values((event as ErrorReport).inputs ?? {});

  /** The app's data, in which any key or value may be a secret. */
  function scrubData(value: unknown): unknown {
    if (typeof value === 'string') return mask(value);
    if (!isObject(value)) return value;
    if (Array.isArray(value)) return value.map(scrubData);
    const copy: Record<string, unknown> = {};
    for (const [key, item] of Object.entries(value)) {
      if (item === undefined) continue;
      const isShape = inputGroups.includes(value) && SHAPE.test(item as string);
      const isSecret = !isShape && (isSecretEntry(key, item) || matchesAny(options.keys, key));
      copy[mask(key)] = isSecret ? MASK : scrubData(item);
    }
    return copy;
  }

  /** A part of the wire format, most of which needs no look. */
  function scrubField(value: unknown, field: string): unknown {
    if (DATA_FIELDS.includes(field)) return scrubData(value);
    if (typeof value === 'string') return TEXT_FIELDS.includes(field) ? mask(value) : value;
    if (!isObject(value) || field === 'user') return value;
    if (Array.isArray(value)) return value.map((item) => scrubField(item, field));
    const copy: Record<string, unknown> = {};
    for (const key of Object.keys(value)) {
      const item = value[key];
      // The keys of `debugIds` must go on matching the URLs in the scrubbed stacks.
      if (item !== undefined) copy[field === 'debugIds' ? mask(key) : key] = scrubField(item, key);
    }
    return copy;
  }

  return scrubField(event, '') as FirebreakEvent;
}
