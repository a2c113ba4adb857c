/** Runs `work`, but aborts its signal and rejects with `expired()` if it takes too long. */
export async function withDeadline<Result>(
  timeoutMs: number,
  expired: () => Error,
  work: (signal: AbortSignal) => Result | Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<never>((_resolve, reject) => {
    timer = setTimeout(() => {
      const error = expired();
      reject(error);
      controller.abort(error);
    }, timeoutMs);
  });
  try {
    return await Promise.race([work(controller.signal), deadline]);
  } finally {
    clearTimeout(timer);
  }
}

export function inTime<Result>(
  what: string,
  timeoutMs: number,
  work: (signal: AbortSignal) => Result | Promise<Result>,
): Promise<Result> {
  return withDeadline(timeoutMs, () => new Error(`${what} took over ${timeoutMs} ms`), work);
}
