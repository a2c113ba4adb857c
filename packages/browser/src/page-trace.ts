import { attempt, traceIdIn } from '@firebreak/core';

let serverTimings: string | undefined;

function readServerTimings(): string {
  const entries: Partial<PerformanceResourceTiming>[] = performance.getEntriesByType('navigation');
  return entries[0]?.serverTiming?.map(({ description }) => description).join() ?? '';
}

/** The trace of the request for this page, from a meta tag or the `Server-Timing` header. */
export const pageTraceId = (): string | undefined =>
  attempt(() => {
    const meta = document.querySelector<HTMLMetaElement>('meta[name=traceparent]');
    serverTimings ??= readServerTimings();
    return meta || serverTimings ? traceIdIn(meta?.content, serverTimings) : undefined;
  });
