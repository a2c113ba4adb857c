import type { ScrubOptions } from './contract';
import type { FirebreakEvent } from './events';
import { matchesAny } from './patterns';
import { isObject } from './snapshot';

const MASK = '[redacted]';
const SECRET_KEY =
  /passw|pwd|token|secret|authoriz|cookie|credential|api.?key|private.?key|session.?id|cv[vc]/i;

// Each of these takes time linear in the text: repeats are bounded or cannot fail at their end.
const URL_CREDENTIALS = /:\/\/[^\s/?#]*@/g;
/** The value ends before a frame's `:line:column`. */
const URL_PARAMETER = /([?&#][^\s?&#=/]*=)[^\s&#"]*?(?=(:\d+:\d+)?\)?(\s|$)|[&#"])/g;
const SECRET_ASSIGNMENT = new RegExp(
  `((?:${SECRET_KEY.source})\\w{0,9}(?:=|["']?: |":))(?:"[^"]*|(?:basic |bearer )?[^\\s&#:)"][^\\s&]*)`,
  'gi',
);
const BEARER_OR_JWT = /\b[Bb]earer [\w.~+/=-]+|\beyJ[\w.-]{20,}/g;
/** Not `pkg@1.2.3` or `fn@file.js`, which frames are made of. */
const EMAIL = /\b[\w.+-]{1,64}(@|%40)(?!v?\d+\.\d|[\w.-]*\.[cm]?[jt]sx?\b)[\w.-]+\.[a-z]{2,}/gi;
const CARD_NUMBER = /\b[2-6]([ -]?\d){12,18}\b/g;

/** Fields that hold the app's data. The rest of an event is ours, or deliberate like `user`. */
const DATA_FIELD = /^(props|extra|contexts|tags|data)$/;
const TEXT_FIELD = /^(url|message|stack|componentStack|fingerprint)$/;

function passesLuhn(number: string): boolean {
  const digits = [...number.replace(/\D/g, '')].reverse().map(Number);
  const doubled = digits.map((digit, index) =>
    index % 2 ? digit * 2 - (digit > 4 ? 9 : 0) : digit,
  );
  return doubled.reduce((sum, digit) => sum + digit) % 10 === 0;
}

export function scrubText(text: string, patterns: RegExp[] = []): string {
  const scrubbed = text
    .replace(URL_CREDENTIALS, '://')
    // React's production errors say what went wrong only in these arguments.
    .replace(URL_PARAMETER, (parameter, name: string) =>
      name.endsWith('args[]=') && text.includes('Minified React') ? parameter : name,
    )
    .replace(SECRET_ASSIGNMENT, `$1${MASK}`)
    .replace(BEARER_OR_JWT, MASK)
    .replace(EMAIL, MASK)
    .replace(CARD_NUMBER, (number) => (passesLuhn(number) ? MASK : number));
  return patterns.reduce(
    (result, pattern) =>
      result.replace(new RegExp(pattern, pattern.flags.replace(/g|$/, 'g')), MASK),
    scrubbed,
  );
}

/** Returns a copy with secrets masked by key and by shape, and URLs stripped. */
export function scrubEvent(
  event: FirebreakEvent,
  { keys, patterns }: ScrubOptions,
): FirebreakEvent {
  function scrub(value: unknown, field: string, isData: boolean): unknown {
    if (typeof value === 'string') {
      return isData || TEXT_FIELD.test(field) ? scrubText(value, patterns) : value;
    }
    if (!isObject(value) || (field === 'user' && !isData)) return value;
    if (Array.isArray(value)) return value.map((item) => scrub(item, field, isData));

    const holdsData = isData || DATA_FIELD.test(field);
    const copy: Record<string, unknown> = {};
    for (const [key, item] of Object.entries(value)) {
      // The keys of `debugIds` must go on matching the URLs in the scrubbed stacks.
      copy[holdsData || field === 'debugIds' ? scrubText(key, patterns) : key] =
        holdsData && (SECRET_KEY.test(key) || matchesAny(keys, key))
          ? MASK
          : scrub(item, key, holdsData);
    }
    return copy;
  }
  return scrub(event, '', false) as FirebreakEvent;
}
