// Runs in the page.
import type { Contender } from './contenders/contender';

declare const contender: Contender;

const longTasks: PerformanceEntry[] = [];
new PerformanceObserver((list) => longTasks.push(...list.getEntries())).observe({
  type: 'longtask',
});

let errors: Error[] = [];
let timedUntil = 0;

function timed(work: () => void): number {
  const start = performance.now();
  work();
  timedUntil = performance.now();
  return timedUntil - start;
}

/** In a task of the page's own, since the driver's calls are not counted as main-thread time. */
const timedInTask = (work: () => void): Promise<number> =>
  new Promise((resolve) => setTimeout(() => resolve(timed(work))));

function errorAtDepth(depth: number, message: string): Error {
  return depth ? errorAtDepth(depth - 1, message) : new Error(message);
}

const workloads = {
  start: (): Promise<number> => timedInTask(() => contender.start(location.origin)),

  /** Makes the errors ahead, so that only what is done with them is measured. */
  prepare(count: number, kinds: number): void {
    // Firebreak raises this, and every contender should get the same errors.
    Error.stackTraceLimit = 10;
    errors = Array.from({ length: count }, (_, at) =>
      errorAtDepth(10, `Item ${at % kinds} failed`),
    );
  },

  capture: (): Promise<number> =>
    timedInTask(() => errors.forEach((error) => contender.capture(error))),

  /** Makes every contender hand over what it has put off. */
  hide(): void {
    Object.defineProperty(document, 'visibilityState', { value: 'hidden' });
    setTimeout(() => document.dispatchEvent(new Event('visibilitychange', { bubbles: true })));
  },

  longTasksSince: (): number => longTasks.filter(({ startTime }) => startTime > timedUntil).length,
};

Object.assign(globalThis, { workloads });
