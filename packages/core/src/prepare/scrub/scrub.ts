import type { FirebreakEvent, Pattern, ScrubOptions } from '../../model';
import { isObject, matchesAny } from '../../support';

const MASK = '[redacted]';
const SECRET_KEY =
  /passw|pwd|token|secret|authoriz|cookie|credential|api.?key|private.?key|session.?id|card.?num|cv[vc]/i;

// Each of these takes time linear in the text: repeats are bounded or cannot fail at their end.
const URL_CREDENTIALS = /:\/\/[^\s/?#]*@/g;
/** The value ends before a frame's `:line:column`. */
const URL_PARAMETER = /([?&#][^\s?&#=/]*=)[^\s&#"]*?(?=(:\d+:\d+)?(\),?)?(\s|$)|[&#"])/g;
/** The rest of a key, then `=` or `:`. Not an error's name, nor a frame's port or position. */
const ASSIGNS = /(?!\w{0,30}Error:)[\w-]{0,30}(?:\\?["'])? ?(?:=|:(?!\d+[:/])) ?/;
/** One that is never closed ends before the frames. */
const QUOTED = /\\?(?<quote>["'])[^]*?(?=\k<quote>|\n {4}at |$)/;
/** With its scheme, or the cookies that follow it. */
const WORD = /(?:basic |bearer |token )?[^\s&#:)"](?:; (?=[\w.-]+=)|[^\s&])*/;
const SECRET_ASSIGNMENT = new RegExp(
  `((?:${SECRET_KEY.source})${ASSIGNS.source})(?:${QUOTED.source}|${WORD.source})`,
  'gi',
);
const BEARER_OR_JWT = /\b[Bb]earer [\w.~+/=-]+|\beyJ[\w.-]{20,}/g;
/** Not `pkg@1.2.3` or `fn@file.js`, which frames are made of, nor `logo@2x.png`. */
const EMAIL =
  /\b[\w\xc0-\u024f.+-]{1,64}(@|%40)(?!v?\d+\.\d|\dx\.|[\w.-]*\.[cm]?[jt]sx?\b)[\w\xc0-\u024f.-]+\.[a-z]{2,}/gi;
/** The usual lengths go first, since a number beside a card would spoil its Luhn check. */
const USUAL_CARD = /\b[2-6]\d{3}(([ -]?\d{4}){3}|[ -]?\d{6}[ -]?\d{5})\b/g;
const ANY_CARD = /\b[2-6]([ -]?\d){12,18}\b/g;
/** With `SECRET_KEY`, what any of the above needs. Most frames have none of it. */
const WORTH_A_LOOK = /[@=]|%40|earer |eyJ|(\d[ -]?){13}/;

/** Fields that hold the app's data. The rest of an event is ours, or deliberate like `user`. */
const DATA_FIELDS = ['props', 'extra', 'contexts', 'tags', 'data'];
const TEXT_FIELDS = ['url', 'message', 'stack', 'componentStack', 'fingerprint'];

/** Only a number that passes the Luhn check is a card's. */
function maskCard(number: string): string {
  const digits = [...number.replace(/\D/g, '')].reverse().map(Number);
  const doubled = digits.map((digit, index) =>
    index % 2 ? digit * 2 - (digit > 4 ? 9 : 0) : digit,
  );
  return doubled.reduce((sum, digit) => sum + digit) % 10 ? number : MASK;
}

function maskShapes(text: string): string {
  return (
    text
      .replace(URL_CREDENTIALS, '://')
      // React's production errors say what went wrong only in these arguments.
      .replace(URL_PARAMETER, (parameter, name: string) =>
        name.endsWith('args[]=') && text.includes('Minified React') ? parameter : name,
      )
      .replace(SECRET_ASSIGNMENT, `$1${MASK}`)
      .replace(BEARER_OR_JWT, MASK)
      .replace(EMAIL, MASK)
      .replace(USUAL_CARD, maskCard)
      .replace(ANY_CARD, maskCard)
  );
}

export function scrubText(text: string, patterns: Pattern[] = []): string {
  return patterns.reduce<string>(
    (result, pattern) =>
      typeof pattern === 'string'
        ? result.replaceAll(pattern, MASK)
        : result.replace(new RegExp(pattern, pattern.flags.replace(/g|$/, 'g')), MASK),
    WORTH_A_LOOK.test(text) || SECRET_KEY.test(text) ? maskShapes(text) : text,
  );
}

/** Returns a copy with secrets masked by key and by shape, and URLs stripped. */
export function scrubEvent(
  event: FirebreakEvent,
  { keys, patterns }: ScrubOptions,
): FirebreakEvent {
  function scrub(value: unknown, field: string, isData: boolean): unknown {
    const holdsData = isData || DATA_FIELDS.includes(field);
    if (typeof value === 'string') {
      return holdsData || TEXT_FIELDS.includes(field) ? scrubText(value, patterns) : value;
    }
    if (!isObject(value) || (field === 'user' && !isData)) return value;
    if (Array.isArray(value)) return value.map((item) => scrub(item, field, holdsData));

    const copy: Record<string, unknown> = {};
    for (const key of Object.keys(value)) {
      const item = value[key];
      if (item === undefined) continue;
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
