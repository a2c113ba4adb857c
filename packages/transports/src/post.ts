/** Browsers allow 64 KiB of keepalive bodies at a time, and fail a request that goes over. */
const MAX_BYTES = 60_000;

let bytesInFlight = 0;

/** A response that has been read, in the shape that core's `toSendResult` takes. */
export interface Answer {
  status: number;
  headers: Headers;
  body: string;
  /** To something with markup in it, as a login page has. */
  redirected: boolean;
}

/** JSON escapes only an unpaired surrogate, over which a strict parser rejects the whole request. */
const wellFormed = (json: string): string =>
  json.replace(/\\(?:\\|ud[89a-f]..)/g, (escape) => (escape.length > 2 ? '\ufffd' : escape));

/** Posts JSON, with `keepalive` if that is wanted and fits, and as an ordinary request otherwise. */
export async function post(url: string, init: RequestInit & { body: string }): Promise<Answer> {
  const json = wellFormed(init.body);
  const bytes = init.keepalive ? new TextEncoder().encode(json).length : 0;
  const keepalive = bytes > 0 && bytesInFlight + bytes <= MAX_BYTES;
  const reserved = keepalive ? bytes : 0;
  bytesInFlight += reserved;
  try {
    // The page's path and query have not been scrubbed, so they stay out of the Referer.
    const response = await fetch(url, {
      ...init,
      body: json,
      method: 'POST',
      referrerPolicy: 'strict-origin',
      keepalive,
    });
    // An unread body holds on to its connection, and to its share of the keepalive quota.
    const body = await response.text().catch(() => '');
    const { status, headers } = response;
    return { status, headers, body, redirected: response.redirected && body.includes('<') };
  } finally {
    bytesInFlight -= reserved;
  }
}
