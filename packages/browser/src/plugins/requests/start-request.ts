/** `status` is 0 when no answer came, or the browser hides it. */
export type EndRequest = (status: number, serverTiming?: string | null) => void;

/** Throws for a URL that cannot be parsed, which the browser refuses too. */
export type StartRequest = (method: string, url: string, traceparent?: unknown) => EndRequest;
