const MAX_BODY = 4000;
const MAX_LENGTH = 300;
const MIN_SECRET_LENGTH = 4;
/** The first text under a key that JSON APIs put their reason in. */
const JSON_REASON = /"(?:detail|message|errorMessage|error)": ?"((?:\\.|[^"\\])*)"/;
/** Long, and with a digit in it: a key, maybe one that a proxy added and we don't know. */
const KEY_SHAPE = /(?=[\w+/=-]*\d)[\w+/=-]{20,}/g;

/**
 * Why a backend refused, as one short line for a log. Backends like to quote the key that they
 * turned down, so `secrets` are masked, as is any word of one: the token after `Bearer`.
 */
export function backendWords(body: string, secrets: string[] = []): string {
  const masked = secrets
    .flatMap((secret) => secret.replace(/^(Bearer|Basic) /i, '').split(' '))
    .filter((secret) => secret.length >= MIN_SECRET_LENGTH)
    .reduce((text, secret) => text.replaceAll(secret, '…'), body.slice(0, MAX_BODY));
  const reason = (/<title>([^<]*)/i.exec(masked) ?? JSON_REASON.exec(masked))?.[1] ?? masked;
  return reason
    .replace(KEY_SHAPE, '…')
    .replace(/(<\/?\w[^<>]*>|[\s\p{C}])+/gu, ' ')
    .trim()
    .slice(0, MAX_LENGTH);
}
