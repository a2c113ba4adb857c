import type { SendResult } from '../model';

interface HttpResponse {
  status: number;
  redirected?: boolean;
  headers?: { get?: (name: string) => string | null };
}

/** Reads `Retry-After`, in seconds or as a date. Undefined when it asks for no wait. */
export function parseRetryAfter(header: string | null | undefined): number | undefined {
  const waitMs = Number(header) * 1000 || Date.parse(header ?? '') - Date.now();
  return waitMs > 0 ? waitMs : undefined;
}

/** Turns whatever a transport resolved with into an explicit result. */
export function toSendResult(resolved: unknown): SendResult {
  const result = Object(resolved) as HttpResponse & SendResult;
  const { status, headers } = result;
  if (status === 413) return { tooLarge: true };
  if (status === 408 || status === 429 || status >= 500) {
    return { retry: true, retryAfterMs: parseRetryAfter(headers?.get?.('retry-after')) };
  }
  // A redirect of a POST to a page loses the body, and the page answers 200 all the same.
  if (result.redirected && headers?.get?.('content-type')?.includes('html')) {
    return {
      retry: true,
      problem: 'The endpoint redirects to a page, such as a login. Exempt it.',
    };
  }
  if (status >= 400) {
    const problem = `The endpoint refuses reports with ${status}.`;
    return { refused: true, unauthorized: status === 401, problem };
  }
  return { retry: result.retryAfterMs !== undefined && !result.refused, ...result };
}

/** Whether a result's `retry` or `refused` covers this event. */
export function selects(selection: boolean | string[] | undefined, id: string): boolean {
  return Array.isArray(selection) ? selection.includes(id) : selection === true;
}
