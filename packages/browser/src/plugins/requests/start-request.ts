/** `status` is 0 when no answer came, or the browser hides it. */
export type EndRequest = (status: number, serverTiming?: string | null) => void;

export interface SentRequest {
  method: string;
  url: string;
  traceparent?: unknown;
  /** Only the name of its operation is taken. */
  body?: unknown;
}

/** Throws for a URL that cannot be parsed, which the browser refuses too. */
export type StartRequest = (request: SentRequest) => EndRequest;
