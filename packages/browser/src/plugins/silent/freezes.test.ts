// @vitest-environment jsdom
import { afterEach, expect, test, vi } from 'vitest';
import { freezes } from './freezes';

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

// A real browser gives equal times only now and then.
test.each([
  [1000, 0],
  [1000.1, 1],
])('after a dialog at 1,000 ms, a long frame from %d ms gives %i reports', (startTime, reports) => {
  let observe;
  vi.useFakeTimers();
  vi.spyOn(performance, 'now').mockReturnValue(1000);
  vi.stubGlobal('alert', () => {});
  vi.stubGlobal(
    'PerformanceObserver',
    class {
      static supportedEntryTypes = [];
      constructor(callback) {
        observe = callback;
      }
      disconnect() {}
    },
  );
  const withHost = vi.fn();
  const stop = freezes({ worker: false })({ withHost } as any) as () => void;

  window.alert();
  observe({
    getEntries: () => [{ startTime, duration: 6000, blockingDuration: 5950, scripts: [] }],
  });
  vi.advanceTimersByTime(1000);
  stop();
  expect(withHost).toHaveBeenCalledTimes(reports);
});
