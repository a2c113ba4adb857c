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

  function scrub(value: unknown, field: string, isData: boolean): unknown {
    const holdsData = isData || DATA_FIELDS.includes(field);
    if (typeof value === 'string') {
      return holdsData || TEXT_FIELDS.includes(field) ? mask(value) : value;
    }
    if (!isObject(value) || (field === 'user' && !isData)) return value;
    if (Array.isArray(value)) return value.map((item) => scrub(item, field, holdsData));

    const copy: Record<string, unknown> = {};
    for (const key of Object.keys(value)) {
      const item = value[key];
      if (item === undefined) continue;
      // The keys of `debugIds` must go on matching the URLs in the scrubbed stacks.
      const name = holdsData || field === 'debugIds' ? mask(key) : key;
      const isShape = inputGroups.includes(value) && SHAPE.test(item as string);
      const isSecret =
        holdsData && !isShape && (isSecretEntry(key, item) || matchesAny(options.keys, key));
      copy[name] = isSecret ? MASK : scrub(item, key, holdsData);
    }
    return copy;
  }
  return scrub(event, '', false) as FirebreakEvent;
}
