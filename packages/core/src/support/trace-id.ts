/** The trace id of the first valid W3C `traceparent` among `values`. */
export const traceIdIn = (...values: unknown[]): string | undefined =>
  /\b00-(?!0{32})([\da-f]{32})-/.exec(values.join())?.[1];
