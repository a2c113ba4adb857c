import { captureException, type CaptureOptions, type Client, type Tags } from '@firebreak/core';

export interface ReportOptions {
  /** Sends the reports. Default: the client that `init` made. */
  client?: Client;
  tags?: Tags;
}

/** A boundary's props, or the options of a handler. */
export interface Reporter extends ReportOptions {
  name?: string;
}

/** Lets `lazyWithRetry` learn which client has its error, and under which id. */
export const reportListeners = new Set<
  (error: unknown, eventId: string, reporter: Reporter) => void
>();

export function report(error: unknown, reporter: Reporter, options: CaptureOptions): string {
  const eventId = (reporter.client ?? { captureException }).captureException(error, {
    boundary: reporter.name,
    tags: reporter.tags,
    handled: true,
    ...options,
  });
  reportListeners.forEach((listener) => listener(error, eventId, reporter));
  return eventId;
}
