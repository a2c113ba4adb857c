/** Ends a request early. The message goes to the sender, so it holds nothing private. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly headers: Record<string, string> = {},
  ) {
    super(message);
  }
}

export function tryLater(status: 429 | 503, message: string, waitMs: number): Refusal {
  return new Refusal(status, message, { 'retry-after': String(Math.ceil(waitMs / 1000)) });
}
