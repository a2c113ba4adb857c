/** Parses an http(s) URL. In a page or a worker it may be relative. */
export function parseHttpUrl(option: string, value: unknown, example: string): URL {
  const text = typeof value === 'string' ? value.trim() : '';
  const base = text.startsWith('/') ? globalThis.location?.href : undefined;
  try {
    const url = new URL(text, base);
    if (/^https?:$/.test(url.protocol)) return url;
  } catch {
    // Reported below. The value stays out of the message, since it may hold a secret.
  }
  const problem = text ? 'is not an http(s) URL' : 'is missing';
  throw new TypeError(`${option} ${problem}; it should look like ${example}`);
}
