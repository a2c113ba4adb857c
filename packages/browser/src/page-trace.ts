import { attempt, traceIdIn } from '@firebreak/core';

/** The trace of the request for this page, from a meta tag or the `Server-Timing` header. */
export const pageTraceId = (): string | undefined =>
  attempt(() => {
    const meta = document.querySelector<HTMLMetaElement>('meta[name=traceparent]');
    const entries: Partial<PerformanceResourceTiming>[] =
      performance.getEntriesByType('navigation');
    return traceIdIn(
      meta?.content,
      entries[0]?.serverTiming?.map(({ description }) => description),
    );
  });
