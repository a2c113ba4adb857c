/** A URL to post to, parted from what must stay out of logs. */
export interface SecretUrl {
  url: URL;
  /** For the URL's own credentials, which `fetch` refuses and would quote in its error. */
  headers: Record<string, string>;
  /** What an answer may not repeat: credentials, and any long part of the path or the query. */
  secrets: string[];
}

const MIN_KEY_LENGTH = 12;

const decodeBytes = (text: string): string =>
  text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));

/** Throws a `TypeError` with `complaint` unless `text` is an http(s) URL. */
export function parseSecretUrl(text: unknown, complaint: string): SecretUrl {
  const url = typeof text === 'string' && URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) throw new TypeError(complaint);
  const [username, password] = [decodeBytes(url.username), decodeBytes(url.password)];
  url.username = url.password = '';
  const headers: SecretUrl['headers'] =
    username || password ? { authorization: `Basic ${btoa(`${username}:${password}`)}` } : {};
  const inPath = url.pathname
    .split('/')
    .filter((part) => part.length >= MIN_KEY_LENGTH || /[A-Z]/.test(part));
  const secrets = [
    password || username,
    ...Object.values(headers),
    ...inPath,
    ...url.searchParams.values(),
  ];
  return { url, headers, secrets };
}

/** Why `fetch` failed, such as ECONNREFUSED. Some runtimes quote the URL. */
export function describeFetchError({ cause, message }: Error, url: URL): string {
  const code = (cause as { code?: string } | undefined)?.code;
  return String(code ?? message).replaceAll(url.href, url.origin);
}
