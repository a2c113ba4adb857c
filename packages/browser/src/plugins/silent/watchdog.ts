/** In the time of the shortest freeze. Each wakes an idle page, so they are few. */
export const BEATS = 5;

/** The shortest freeze, and the key to leave a mark under. Without them, the watch rests. */
export type Beat = [minDurationMs?: number, key?: string | false];

/**
 * Runs in a worker, so it can use nothing from outside itself, and no syntax that needs a helper.
 *
 * While the page's beats stay away, a cache named `key` exists, which a later page finds if this
 * one never comes back. After a long gap it answers with how long it waited. That is counted in
 * its own ticks, so a device that slept has waited for nothing.
 */
function watch(): void {
  let timer: ReturnType<typeof setInterval> | undefined;
  let waitedMs: number;
  let dueAt: number;
  let mark: string | undefined;

  onmessage = (event: MessageEvent<Required<Beat>>) => {
    const minDurationMs = event.data[0];
    const key = event.data[1];
    const tickMs = minDurationMs / 20;
    clearInterval(timer);
    if (mark) void caches.delete(mark);
    if (performance.now() > dueAt) postMessage(waitedMs);
    dueAt = performance.now() + minDurationMs;
    // On average the page went on for half a beat after its last.
    waitedMs = -2 * tickMs;
    mark = undefined;
    if (!minDurationMs) return;
    timer = setInterval(() => {
      waitedMs += tickMs;
      if (waitedMs > minDurationMs && key && !mark) void caches.open((mark = key));
    }, tickMs);
  };
}

/** Throws, or starts a worker that never answers, where the page's CSP allows no `blob:` worker. */
export const startWatchdog = (): Worker =>
  new Worker(URL.createObjectURL(new Blob([`(${String(watch)})()`])));
