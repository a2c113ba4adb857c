/** Browsers allow 64 KiB of keepalive bodies at a time, and fail a request that goes over. */
const MAX_BYTES = 60_000;

let bytesInFlight = 0;

/** A response that has been read, in the shape that core's `toSendResult` takes. */
export interface Answer {
  status: number;
  headers: Headers;
  body: string;
  bytes: Uint8Array;
  /** To something with markup in it, as a login page has. */
  redirected: boolean;
}

/** JSON escapes only an unpaired surrogate, over which a strict parser rejects the whole request. */
const wellFormed = (json: string): string =>
  json.replace(/\\(?:\\|ud[89a-f]..)/g, (escape) => (escape.length > 2 ? '\ufffd' : escape));

const sizeOf = (content: string | Uint8Array): number =>
  (typeof content === 'string' ? new TextEncoder().encode(content) : content).length;

/** Posts JSON or bytes, with `keepalive` if that is wanted and fits, and as an ordinary request otherwise. */
export async function post(
  url: string,
  init: Omit<RequestInit, 'body'> & { body: string | Uint8Array },
): Promise<Answer> {
  const content = typeof init.body === 'string' ? wellFormed(init.body) : init.body;
  const size = init.keepalive ? sizeOf(content) : 0;
  const keepalive = size > 0 && bytesInFlight + size <= MAX_BYTES;
  const reserved = keepalive ? size : 0;
  bytesInFlight += reserved;
  try {
    // The page's path and query have not been scrubbed, so they stay out of the Referer.
    const response = await fetch(url, {
      ...init,
      body: content as BodyInit,
      method: 'POST',
      referrerPolicy: 'strict-origin',
      keepalive,
    });
    // An unread body holds on to its connection, and to its share of the keepalive quota.
    const bytes = new Uint8Array(await response.arrayBuffer().catch(() => new ArrayBuffer(0)));
    const body = new TextDecoder().decode(bytes);
    const { status, headers } = response;
    return { status, headers, body, bytes, redirected: response.redirected && body.includes('<') };
  } finally {
    bytesInFlight -= reserved;
  }
}
