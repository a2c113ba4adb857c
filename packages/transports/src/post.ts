/** Browsers allow 64 KiB of keepalive bodies at a time, and fail a request that goes over. */
const MAX_BYTES = 60_000;

let bytesInFlight = 0;

/** Posts with `keepalive` if that is wanted and fits, and as an ordinary request otherwise. */
export async function post(url: string, init: RequestInit & { body: string }): Promise<Response> {
  const bytes = init.keepalive ? new TextEncoder().encode(init.body).length : 0;
  const keepalive = bytes > 0 && bytesInFlight + bytes <= MAX_BYTES;
  const reserved = keepalive ? bytes : 0;
  bytesInFlight += reserved;
  try {
    // The page's path and query have not been scrubbed, so they stay out of the Referer.
    return await fetch(url, {
      ...init,
      method: 'POST',
      referrerPolicy: 'strict-origin',
      keepalive,
    });
  } finally {
    bytesInFlight -= reserved;
  }
}
