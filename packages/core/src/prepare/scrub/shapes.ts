import { MASK } from './mask';

// Each of these takes time linear in the text: repeats are bounded or cannot fail at their end.
/** Not "Bearer token", where a plain word follows. */
const BEARER = /\b[Bb]earer (?![A-Z]?[a-z]{1,15}(?![\w~+/-]|\.\w))[\w.~+/=-]{4,}/g;
/** A JWT, or a key with the prefix of Stripe, OpenAI, GitHub, Slack or AWS. */
const PREFIXED = /\b(eyJ|(sk[_-]|gh[pos]_|xox.-)(?=[\w-]{0,40}\d)|AKIA)[\w.-]{16,}/g;
/** Not `pkg@1.2.3` or `fn@file.js`, which frames are made of, nor `logo@2x.png`. */
const EMAIL =
  /\b[\w\xc0-\u024f.+-]{1,64}(@|%40)(?!v?\d+\.\d|\dx\.|[\w.-]*\.[cm]?[jt]sx?\b)[\w\xc0-\u024f.-]+\.[a-z]{2,}/gi;
/** With an issuer's prefix and length, which most ids lack. A fraction is matched to be passed over. */
const USUAL_CARD =
  /\d\.\d+|\b((4\d|5[1-5]|2[2-7]|6[0245]|35)\d\d([ -]?\d{4}){3}|3[04678]\d\d[ -]?\d{6}[ -]?\d{4,5})\b/g;
/** Any other length counts only as it is printed on a card. */
const SPACED_CARD = /\b[2-6]\d{3}( \d{4}){2,3} \d{1,3}\b/g;

/** Only a number that passes the Luhn check is a card's. */
function maskCard(number: string): string {
  const digits = [...number.replace(/[ -]/g, '')].reverse().map(Number);
  const doubled = digits.map((digit, index) =>
    index % 2 ? digit * 2 - (digit > 4 ? 9 : 0) : digit,
  );
  return doubled.reduce((sum, digit) => sum + digit) % 10 === 0 ? MASK : number;
}

/** Masks what is a secret wherever it stands. */
export const maskShapes = (text: string): string =>
  text
    .replace(BEARER, MASK)
    .replace(PREFIXED, MASK)
    .replace(EMAIL, MASK)
    .replace(USUAL_CARD, maskCard)
    .replace(SPACED_CARD, maskCard);
