import { MASK } from './mask';

export const SECRET_WORD =
  /pass(?:w(?:ord)?|phrase|code)|pwd|token|secret|authorization|cookie|credential|(?:api|private|access).?key|session.?id|card.?num(?:ber)?|cv[vc]/i;
/** How a key goes on when it only speaks of a secret: `tokenizer`, `tokenType`, `passwordError`. */
const ABOUT =
  /iz|ary|[\w-]{0,30}(?:count|length|type|name|error|status|url|consent|policy|expir\w{1,5})\b/i;

/** A flag gives nothing away, and nor does a number under a longer key, such as `maxTokens`. */
export function isSecretEntry(key: string, value: unknown): boolean {
  const rest = key.split(SECRET_WORD).pop()!;
  if (rest === key || value == null || typeof value === 'boolean') return false;
  return typeof value === 'number' ? !rest : rest.search(ABOUT) !== 0;
}

// Each of these takes time linear in the text: repeats are bounded or cannot fail at their end.
/** A parser's token, `tokens: 812`, or the status in "Could not refresh the token: 401". */
const PASSED_OVER =
  /unexpected token:|(?:token|cookie|credential)(?:[a-z_]{1,30}"?[:=] ?\d{1,9}|: [45]\d\d)(?![\w-])/;
/** After a colon, two plain words, or one such as "expired". A scheme's name is no such word. */
const PROSE =
  /\w{0,30}: (?!basic |apikey |token (?!is|has|exp))(?:\w[a-z']{0,14} (?:[a-z']{1,15}|\d\d?|\(\S{1,15})|[a-z]{0,12}(?:ed|ing|valid[a-z_]*|error:?|none|empty|correct|known|timeout|forbidden))(?![^\s.,)])/;
/** The rest of a key, then `=` or `:`. Not a frame's port or position. */
const ASSIGNS = /[\w-]{0,30}(?:\\?["'])? ?(?:=|:(?!\d+[:/])) ?/;
/** Such as `token=""`, or what has been masked before. */
const NO_VALUE = /\[redacted|(?:[^\w\s]{1,3}|null|undefined|true|false)(?![^\s,}])/;
/** One that is never closed ends before the frames. */
const QUOTED = /\\?(?<quote>["'])[^]*?(?=\k<quote>|\n {4}at |$)/;
/** With its scheme, or the cookies that follow it. */
const BARE = /(?:basic |bearer |token |apikey )?[^\s&#:)"](?:; (?=[\w.-]+=)|[^\s&])*/;
const ASSIGNMENT = new RegExp(
  `${PASSED_OVER.source}|((?:${SECRET_WORD.source})(?!${ABOUT.source}|${PROSE.source})${ASSIGNS.source})` +
    `(?!${NO_VALUE.source})(?:${QUOTED.source}|${BARE.source})`,
  'gi',
);

/** Masks the values in `password=x` and `"api_key": "x"`. */
export const maskAssignments = (text: string): string =>
  text.replace(ASSIGNMENT, (whole, key?: string) => (key ? key + MASK : whole));
